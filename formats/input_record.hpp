// The one record of a job's input files. Every reader adds what it opens. The result folder consults the record before
// it replaces or removes a file, and a resume compares the files that it lists.
//
// Each process has its own record. Rank 0 opens every input, so its record is complete.
#pragma once

#include <vector>

#include "formats/files.hpp"

namespace resfront {

/// How a job uses a file, which decides how a resume tells whether it has changed. Later members take precedence.
enum class InputUse {
  named,    ///< The scenario names it, but the job has not opened it.
  sampled,  ///< It is part of a raster, which may be far larger than the pixels that are read.
  state,    ///< It is a checkpoint from which the job starts.
  whole     ///< All of it can matter.
};

struct InputFile {
  Path path{};
  InputUse use = InputUse::named;
};

/// Records a file that the user has named.
void record_input(const Path& named, InputUse use);

/// Records a file that is opened because the user has named another, such as the .prj beside a Shapefile or a tile of a
/// mosaic. A name that is no ordinary file is ignored.
void record_input(const Path& named, const Path& opened, InputUse use);

/// Reads a whole input file, and records it.
std::string read_input(const Path& path, std::size_t limit, const Origin& asked_at = {});

/// The files that have been recorded for a name, in order of their paths.
std::vector<InputFile> inputs_behind(const Path& named);

std::vector<InputFile> all_inputs();

/// Whether the file is an input, by any path or link.
bool is_input(const Path& file);

/// Records a bound on the bytes that each rank takes while it reads some file.
void record_reading_memory(double bytes);

/// The greatest of those. Files are read one at a time.
double most_reading_memory();

/// Empties the record, before a process starts another job.
void forget_inputs();

}  // namespace resfront
