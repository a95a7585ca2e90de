// The two ways in which resfront fails. This header is installed: its names are a contract.
#pragma once

#include <stdexcept>

namespace resfront {

/// The user's input is wrong. The message names the file, line, value and remedy. Exit status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A computation or a write failed. Exit status 1.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace resfront
