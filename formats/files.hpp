// Reading files whole, and writing them so that a kill or a full disk never leaves half of one.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/error.hpp"

namespace resfront {

using Path = std::filesystem::path;

/// Rejects a path that is not an ordinary readable file; `asked_at` is where the user named it.
void require_file(const Path& path, const Origin& asked_at);

std::string read_bytes(const Path& path, std::size_t limit, const Origin& asked_at = {});

/// A fingerprint of the file's content, read piece by piece.
std::string file_hash(const Path& path);

/// The name under which a file is written before `publish` gives it its own.
Path draft_of(const Path& path);
void publish(const Path& path);

/// Waits until the file or folder is on the disk.
void flush_to_disk(const Path& path);

void write_file(const Path& path, std::string_view content);

/// Adds `content` in one write, and takes it back if the disk takes only a part.
void append_to_file(const Path& path, std::string_view content);

void make_folder(const Path& path);

}  // namespace resfront
