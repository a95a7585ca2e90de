// What a scenario's domain makes of its wind.
#pragma once

#include "scenario/scenario.hpp"

namespace resfront {

/// At any time, as far as that can be told before data and changes are read.
bool may_have_wind(const Node& document, const Model& model);

/// Rejects wind on a radial domain, and drops the part that is across a line.
void fit_wind_to_domain(Scenario& scenario);

/// Collective. Of amounts that pile up at a wall, and of a grid so coarse that its own diffusion matters.
void warn_of_wind(const Scenario& scenario);

}  // namespace resfront
