// The data of a fit, and the model's values at the same times.
#pragma once

#include "scenario/scenario.hpp"

namespace resfront {

struct Observations {
  std::vector<double> times{};  ///< in order
  struct Column {
    std::string name;            ///< of a compartment, a derived value or a watch
    std::vector<double> values;  ///< NaN for a gap
  };
  std::vector<Column> columns{};
  Reading reading{};
};

Observations read_observations(const Path& file, const Scenario& scenario);

struct Simulated {
  std::vector<std::vector<double>> means{};  ///< for each column, the domain mean of its quantity at each time
  long steps = 0;
  double solve_seconds = 0;
};

/// Collective. Fails after `most_steps`, which wild trial values can need.
Simulated simulate(const Scenario& scenario, const Observations& observations, const std::vector<double>& times,
                   double most_steps);

}  // namespace resfront
