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
};

Observations read_observations(const Path& file, const Scenario& scenario);

/// Collective. For each column, the domain mean of its quantity at each of the `times`.
std::vector<std::vector<double>> simulate(const Scenario& scenario, const Observations& observations,
                                          const std::vector<double>& times);

}  // namespace resfront
