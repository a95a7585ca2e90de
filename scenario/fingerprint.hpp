// What a result depends on, kept so that a resume can tell whether it has changed.
#pragma once

#include <functional>
#include <map>

#include "formats/document.hpp"
#include "formats/files.hpp"

namespace resfront {

/// Every key that affects results, with a description of its content in place of each path; and PETSc's options from
/// .petscrc and the environment. Keys and descriptions are stored, so they are part of the format.
using Fingerprint = std::map<std::string, std::string>;

/// The entry that every fingerprint has since release 1.1, and the start of the keys of PETSc's options.
inline constexpr const char *surroundings_key = "surroundings", *petsc_option_key = "the PETSc option ";

/// Describes the files that the record of inputs holds for a name, by their hashes. Rasters are not hashed, since their
/// values are compared instead, and neither are files that the job has not read.
std::string describe_input(const Path& named);

/// False for the value of a path whose files are not hashed.
bool is_compared(const std::string& value);

using PathDescriber = std::function<std::string(const Node& path)>;

/// For rank 0. By default a path is described by `describe_input`.
Fingerprint fingerprint(Node scenario, const Node& model, const PathDescriber& describe = {});

/// Rejects any difference, naming it, and its file if `paths` has one for its key.
void require_same_input(const Fingerprint& stored, const Fingerprint& given, const Path& folder,
                        const Fingerprint& paths = {});

[[noreturn]] void refuse_changed_input(const std::string& change, const Path& folder);

}  // namespace resfront
