#pragma once

#include "scenario/cell_results.hpp"
#include "scenario/scenario.hpp"

namespace resfront {

/// Collective. The model's initial values, each cell's own equilibrium or an earlier run's state, with
/// initial.values laid over it. Those may read the compartments as they were before.
Buffer initial_state(const Scenario& scenario);

/// The same, with the search for equilibria as work that can be stopped and taken up again.
Buffer initial_state(const Scenario& scenario, CellResults& equilibria);

}  // namespace resfront
