// A short, rough run that finds whether there is a front at all, and its shape and scales.
#pragma once

#include "fronts/measurement.hpp"

namespace resfront {

struct Pilot {
  Vector seed{};    ///< the state to start with behind the front
  Vector behind{};  ///< the state that the front leaves
  FrontScales scales{};
  double wake = 0;  ///< the length to keep behind it
  int field = 0;    ///< tracked
  double level = 0;
  bool is_pulse = false;
  std::vector<Matrix> jacobians{};  ///< ahead of the front and behind it, and on a cycle at several times
};

/// If there is no front to measure, returns nothing and says why in the measurement's verdict and reason.
std::optional<Pilot> fly_pilot(const Dynamics& dynamics, Measurement& measurement);

/// The greatest of each over the compartments, and over the cycle if there is one.
struct Mobility {
  double diffusion = 0;
  double wind = 0;       ///< in size, along the front's direction
  double stiffness = 0;  ///< w²/d
};
Mobility mobility_of(Dynamics dynamics, const Invasion& invasion);

/// Whether the least of σ(λ)/λ lies where two branches cross, or all but do, as under rare mutation. Parts of the edge
/// then run far ahead of the front before they feed it, and it has little or no logarithmic lag.
bool is_at_a_corner(const Dynamics& dynamics, const Invasion& invasion);

/// False if linear analysis alone rules an invasion out. A bistable front or a pulse needs a simulation to tell.
bool could_invade(Backgrounds& backgrounds, const Invasion& invasion);

}  // namespace resfront
