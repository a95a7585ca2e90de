// What is known of a front before it is followed: whether there can be one, what starts it, and its rough scales.
#pragma once

#include <variant>

#include "fronts/measurement.hpp"

namespace resfront {

struct Start {
  Vector seed{};  ///< the state to start with behind the front
  FrontScales scales{};
  int field = 0;  ///< tracked
};

struct NoFront {
  Verdict verdict;
  std::string reason;
};

std::variant<Start, NoFront> start_of(Backgrounds& backgrounds, const Invasion& invasion);

std::string why_no_invasion(Backgrounds& backgrounds, const Invasion& invasion);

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

/// Whether an invader that is neutral to first order gains from a small start, as by B' = AB².
bool has_no_threshold(const Dynamics& dynamics, const Invasion& invasion);

}  // namespace resfront
