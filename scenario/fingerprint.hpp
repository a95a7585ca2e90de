// What a result depends on, kept so that a resume can tell whether it has changed.
#pragma once

#include <map>

#include "formats/document.hpp"
#include "formats/files.hpp"

namespace resfront {

/// Every key that affects results, with files stood in for by a hash of their content; and the surroundings, which are
/// the files that GDAL reads beside those, and PETSc's options from .petscrc and the environment.
using Fingerprint = std::map<std::string, std::string>;
Fingerprint fingerprint(Node scenario, const Node& model);

/// Rejects any difference, naming it. The surroundings count only if they were stored.
void require_same_input(const Fingerprint& stored, Fingerprint given, const Path& folder);

}  // namespace resfront
