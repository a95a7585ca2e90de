// How much memory the processes of this job may take on this node.
#pragma once

#include <filesystem>

namespace resfront {

/// In bytes: the machine's memory, or the limit of this process's control group or of one above it, whichever is
/// least. Batch systems and containers set those. `root` is where /proc and /sys are.
double memory_limit(const std::filesystem::path& root = "/");

/// The C library keeps small freed blocks, and the limit counts them. After millions of those, this gives them back.
void return_freed_memory();

}  // namespace resfront
