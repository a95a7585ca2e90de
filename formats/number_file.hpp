// Numbers that a job keeps for itself, in this machine's own binary form, with a checksum.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formats/files.hpp"

namespace resfront {

/// `label` says what they are of. It is not stored, but enters the checksum.
void write_numbers(const Path& path, std::span<const double> numbers, std::string_view label);

/// Nothing if the file is absent or damaged, or has another label.
std::optional<std::vector<double>> read_numbers(const Path& path, std::string_view label);

/// From the `first` on, of a file that is known to be sound.
void read_some_numbers(const Path& path, std::size_t first, std::span<double> numbers);

}  // namespace resfront
