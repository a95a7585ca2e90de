// The weights of diffusion, and the wind, as expressions on each link. Their symbols are the environment's at the
// link's own cell, the same at its other end, and then conductance/V and the two components of N/4V.
#pragma once

#include "models/kernel/tiers.hpp"
#include "solver/equations/system.hpp"

namespace resfront {

Expr link_weight(const System& system, const Diffusion& group);
Expr link_wind(const System& system, const Drift& drift);
std::vector<Tier> link_tiers(const System& system);

/// Collective. The tape's outputs on the owned links, one after another.
std::vector<double> evaluate_on_links(const System& system, const Tape& tape, double time);

}  // namespace resfront
