// Numbers that a job keeps for itself, in this machine's own binary form, with a checksum. They can be large, so none
// of these functions copies them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formats/files.hpp"

namespace resfront {

/// Writes the parts one after another. `label` says what they are of. It is not stored, but enters the checksum.
void write_numbers(const Path& path, const std::vector<std::span<const double>>& parts, std::string_view label);

/// How many numbers the file holds. Nothing if it is absent or damaged, or has another label.
std::optional<std::size_t> count_sound_numbers(const Path& path, std::string_view label);

/// From the `first` on, of a file that is known to be sound.
void read_some_numbers(const Path& path, std::size_t first, std::span<double> numbers);

}  // namespace resfront
