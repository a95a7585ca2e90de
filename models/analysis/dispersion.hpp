// The speed that the linear conjecture predicts, for any model. Ahead of the front the invader obeys
// w' = A w + D ∆w. A profile exp(-λx) grows at σ(λ), the leading eigenvalue of A + λ²D, and v* = min σ(λ)/λ.
#pragma once

#include <optional>

#include "models/analysis/ode.hpp"

namespace resfront {

struct LeadingEdge {
  Matrix growth{};     ///< A
  Vector diffusion{};  ///< the diagonal of D

  /// σ(0): the invader grows from rarity if this is positive. Rounding noise counts as 0.
  [[nodiscard]] double growth_rate() const;
};

LeadingEdge leading_edge(const Ode& ode, const Vector& resident, int invader);

struct LinearFront {
  double speed = 0;
  double decay = 0;      ///< the λ of the minimum
  double spreading = 0;  ///< σ''(λ)/2: how the edge diffuses in the moving frame

  /// The share by which a grid overstates the speed. Differences turn λ² into λ²(1 + (λh)²/12), and at the minimum
  /// λ² dσ/d(λ²) = σ/2, whatever the model.
  [[nodiscard]] double grid_error(double spacing) const { return decay * spacing * decay * spacing / 24; }
};

/// Nothing if the invader does not grow, or does not move.
std::optional<LinearFront> linear_front(const LeadingEdge& edge);

/// The change of the speed along a direction in which the resident state moves too.
double speed_along(const Ode& ode, const Vector& resident, int invader, const LinearFront& front,
                   const Direction& direction);

}  // namespace resfront
