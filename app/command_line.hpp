// The words that the user typed, parsed.
#pragma once

#include "studies/studies.hpp"

namespace resfront {

struct CommandLine {
  std::string command{};  ///< empty: print `help` and stop
  std::string help{};
  std::string input{};
  std::vector<std::string> settings{};
  std::vector<std::string> petsc_options{};
  bool json = false;

  std::string folder{};
  bool overwrite = false, resume = false;
  double walltime = infinity;

  bool together = false, skips_domain = false;
  SweepRequest sweep{};  ///< its `vary` also serves bifurcate, and its `fronts` validate
  FitRequest fit{};
};

CommandLine parse_command_line(std::vector<std::string> words);

/// The models command, which needs no MPI.
Outcome list_models(const std::string& name);

}  // namespace resfront
