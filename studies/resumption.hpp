// The start of a job that may continue an earlier attempt in its folder.
#pragma once

#include "postprocess/result_folder.hpp"
#include "scenario/fingerprint.hpp"

namespace resfront {

/// Collective. If the folder holds a result of this `command` to resume, that must have had the same `input`; otherwise
/// it is emptied. Returns the subfolder in which the job keeps its progress.
Path begin_or_resume(MPI_Comm comm, const ResultFolder& folder, const std::string& command, const Fingerprint& input,
                     bool resume);

}  // namespace resfront
