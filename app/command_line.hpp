// The words that the user typed, parsed.
#pragma once

#include "app/commands.hpp"

namespace resfront {

struct CommandLine {
  std::string help{};                ///< if there is any, print it and stop
  const Command* command = nullptr;  ///< null for `models`
  Study study{};
  std::string input{};
  std::vector<std::string> settings{};
  std::vector<std::string> petsc_options{};
  bool json = false;

  std::string folder{};
  bool overwrite = false, resume = false;
  double walltime = infinity;
};

CommandLine parse_command_line(std::vector<std::string> words);

/// The models command, which needs no MPI.
Outcome list_models(const std::string& name);

}  // namespace resfront
