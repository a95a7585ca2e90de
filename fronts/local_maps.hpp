// What linear theory says of each cell, as if its parameters held everywhere.
#pragma once

#include "fronts/expectation.hpp"
#include "scenario/cell_results.hpp"

namespace resfront {

/// Collective. Warns if the steepest invading front spans too few cells.
void warn_if_coarse(const Scenario& scenario, const Expectation& expected);

struct LocalMap {
  std::string name{};
  int strain = -1;  ///< -1: of all
  std::string title{}, quantity{};
  std::vector<double> values{};
};

/// Collective. Each strain's R0 and linear speed, from each cell's parameters at the start. It can be stopped
/// and taken up again, as `LocalAnalysis::map` can.
std::vector<LocalMap> local_maps(const Scenario& scenario, const Expectation& expected, CellResults& work);

}  // namespace resfront
