// How fine and how long the runs of a measurement are: at first, and after each attempt.
#pragma once

#include "fronts/pilot.hpp"
#include "solver/time/stepping.hpp"

namespace resfront {

/// Each level halves the spacing and the step of the one before.
inline constexpr int level_count = 3;
inline constexpr int finest_parts = 1 << (level_count - 1);
inline constexpr int steps_per_sample = 2;

/// Of the coarsest level.
struct Resolution {
  double spacing, step, duration;
  double reaction;  ///< a bound on the reactions' spectral radius
  SchemeChoice scheme = SchemeChoice::legendre;
};

/// The two parts of a speed's uncertainty.
struct SpeedErrors {
  double of_fit = 0, of_grid = 0;
};

/// Factors on the duration, and on one over the spacing and the step.
struct Refinement {
  double longer = 1, finer = 1;

  [[nodiscard]] bool changes_nothing() const { return longer * finer == 1; }
  /// That of runs which took `work` before.
  [[nodiscard]] double work_after(double work) const;
  [[nodiscard]] Resolution applied_to(const Resolution& resolution) const;
};

Resolution first_resolution(const Dynamics& dynamics, const Pilot& pilot, const Invasion& invasion);

/// With a step and a scheme that the wind leaves stable on every level.
Resolution windproof(Resolution resolution, const Mobility& mobility);

/// On a cycle, samples must divide the period, and the run must last whole periods: enough of them for a fit.
Resolution in_whole_periods(Resolution resolution, double period);

/// Towards an uncertainty of `target`. If that `is_met`, it is the verdict that is still open.
Refinement refinement_for(SpeedErrors errors, double target, bool is_met);

/// Of a Legendre step that is stable on every level.
int stages_for(const Resolution& resolution, const Mobility& mobility);

/// The longest step at which Legendre stages stay stable on the oscillations about a state with this Jacobian.
double calm_step(const Matrix& jacobian);

}  // namespace resfront
