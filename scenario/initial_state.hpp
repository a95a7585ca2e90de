#pragma once

#include "scenario/scenario.hpp"

namespace resfront {

/// Collective. The model's initial values, each cell's own equilibrium or an earlier run's state, with
/// initial.values laid over it. Those may read the compartments as they were before.
Buffer initial_state(const Scenario& scenario);

}  // namespace resfront
