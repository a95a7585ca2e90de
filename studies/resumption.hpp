// The start of a job that may continue an earlier attempt in its folder.
#pragma once

#include "postprocess/folder/result_folder.hpp"
#include "scenario/fingerprint.hpp"

namespace resfront {

/// The file in which a job that keeps a journal stores what its input was.
inline std::string job_input_file(const std::string& command) { return command + "-input.json"; }

/// Collective. If the folder holds a job to resume, that must have had the same `input`, and its journal alone is kept.
/// Otherwise the folder is emptied.
void begin_or_resume(MPI_Comm comm, ResultFolder& folder, const Fingerprint& input, bool resume);

}  // namespace resfront
