// PETSc's options. They come from the command line, but also unasked from .petscrc and the environment.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace resfront {

/// By name, with its dash. A flag has an empty value.
using PetscOptionList = std::map<std::string, std::string>;

void remember_command_line(const std::vector<std::string>& words);

PetscOptionList options_in_force();

/// Those that the command line does not show.
PetscOptionList ambient_options();

/// False for one that only prints, or sets a limit at which a run fails.
bool can_change_results(const std::string& name);

}  // namespace resfront
