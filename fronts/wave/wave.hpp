// The speed that a front selects, from the travelling wave itself. docs/methods.md has the method.
#pragma once

#include "fronts/measurement.hpp"

namespace resfront {

struct TravellingWave {
  std::optional<Verdict> front{};  ///< pulled, pushed or bistable; none if no wave was found
  double speed = undefined;
  double uncertainty = undefined;  ///< absolute; 0 if it is the linear speed
  /// Where there is a linear speed: above 0 if pushed and below if pulled. It passes through 0 at a slope, where the
  /// two speeds only touch.
  double push = undefined;
  std::string reason{};  ///< why none was found where there might be one, or what limits the result

  std::vector<double> x{};  ///< the nodes, which are far apart where little changes
  std::vector<int> compartments{};
  Matrix profile{};  ///< a row for each of the compartments, and a column for each x
};

/// The share by which a selected speed exceeds the linear one.
inline double excess_over(double linear, double selected) { return (selected - linear) / std::abs(linear); }

/// `dynamics` are those of the invasion's background. Runs on the calling rank alone, and needs no compiler.
TravellingWave solve_wave(const Dynamics& dynamics, const Invasion& invasion);

/// In a uniform model. Where the resident does not persist, into the uninfected population.
std::pair<Invasion, TravellingWave> solve_wave(Model model, int invader, int resident);

}  // namespace resfront
