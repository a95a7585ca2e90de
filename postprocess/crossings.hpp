// The times at which values cross thresholds, located between steps.
#pragma once

#include <span>
#include <vector>

namespace resfront {

/// Of one number, such as a watch's mean.
struct Crossings {
  std::vector<double> times{};
  /// The latest samples since the last jump, as distances above the threshold.
  std::vector<double> recent_times{}, recent_values{};

  /// A cubic through the last four samples places a crossing. A jump crosses at its own time.
  void add(double time, double above_threshold, bool is_jump);
};

/// For each cell, the first time that a value reaches a level; NaN until then.
class ArrivalMap {
 public:
  /// If `is_falling`, the first time that it falls below the level after being at or above it.
  ArrivalMap(std::size_t cells, double level, bool is_falling);

  [[nodiscard]] double* times() { return times_.data(); }
  [[nodiscard]] const double* times() const { return times_.data(); }
  [[nodiscard]] bool is_complete() const { return is_complete_; }

  /// Of the last call of `add`.
  [[nodiscard]] const double* latest_values() const { return previous_.data(); }
  /// Whether a value is on the far side of the level.
  [[nodiscard]] bool is_past(double value) const { return is_falling_ ? value < level_ : value >= level_; }

  /// Interpolates linearly from the values of the last call, which were at time `before`.
  void add(double before, double time, const double* values);

 private:
  double level_;
  bool is_falling_, is_complete_ = false;
  std::vector<double> times_, previous_;
};

}  // namespace resfront
