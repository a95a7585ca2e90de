// The numbers of a scenario that a fit may free, or that a prior makes uncertain.
#pragma once

#include "scenario/scenario.hpp"

namespace resfront {

struct Unknown {
  enum class Kind { magnitude, coordinate, time };

  std::string name{}, key{};  ///< as the user wrote it, and as a key of the scenario
  Range bounds{};
  double start = 0;
  Kind kind = Kind::magnitude;
  /// For a coordinate or a time, the width of the domain or the run. A magnitude is measured against itself.
  double extent = 0;
};

/// Collective. A parameter, a compartment for its initial value, or a dotted key that holds a number or a date. A point
/// gives an unknown for each coordinate.
std::vector<Unknown> unknowns_named(const std::string& name, const Origin& origin, const Scenario& scenario);

}  // namespace resfront
