// The weights of diffusion as an expression on each link, for a d or n that changes in both space and time. Its symbols
// are the environment's at the link's own cell, the same at its other end, and then conductance/V.
#pragma once

#include "models/kernel/tiers.hpp"
#include "solver/equations/system.hpp"

namespace resfront {

Expr link_weight(const System& system, const Diffusion& group);
std::vector<Tier> link_tiers(const System& system);

/// Collective. The tape's outputs on the owned links, one after another.
std::vector<double> evaluate_on_links(const System& system, const Tape& tape, double time);

}  // namespace resfront
