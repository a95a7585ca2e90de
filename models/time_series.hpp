// A value that follows a table through time.
#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace resfront {

/// Whether `target` is behind `now`, or so near that a step to it would be a sliver.
inline bool has_reached(double now, double target) { return target - now <= 1e-11 * std::abs(now); }

/// Where the next stretch of steps ends: at `event`, unless `stop` comes first or all but coincides with it.
inline double next_stop(double event, double stop) { return has_reached(event, stop) ? stop : event; }

/// A stage may lie beyond its step's end. It then continues the piece of a time series that holds at `within`, so
/// that no step sees a jump or a corner.
struct Moment {
  double time = 0;
  double within = time;
};

/// On the piece that begins at this time, if one does.
inline Moment just_after(double time) { return {time, time * (1 + 1e-10)}; }

struct TimeSeries {
  int slot = 0;
  std::vector<double> times{}, values{};
  bool is_stepwise = false;
  double period = 0;  ///< 0: none, and the end values hold beyond the ends

  /// Between two rows, which are the same one where the value stands still.
  struct Piece {
    std::size_t earlier = 0, later = earlier;
    double share = 0;  ///< of the way from the one to the other
    double share_rate = 0;
  };
  [[nodiscard]] Piece piece(Moment moment) const;

  [[nodiscard]] double at(Moment moment) const;
  /// The first jump or corner that `time` has not reached.
  [[nodiscard]] double next_break(double time) const;
};

/// The first of any.
double next_break(std::span<const TimeSeries> series, double time);

}  // namespace resfront
