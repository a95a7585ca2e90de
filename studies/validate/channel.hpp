// A line on one rank along which a front runs, in a window that can follow it.
#pragma once

#include "models/analysis/linear_algebra.hpp"
#include "solver/integrator.hpp"

namespace resfront {

struct ChannelSize {
  double spacing = 0;
  double behind = 0, ahead = 0;  ///< lengths on either side of the start
};

class Channel {
 public:
  /// At first `seed` fills x < 0 and `resident` x > 0.
  Channel(const Model& model, const Vector& seed, const Vector& resident, const ChannelSize& size);

  /// Steps are adaptive until this is called.
  void fix_step(double step, int least_stages = 0);
  void advance_to(double time) { integrator_->advance_to(time); }

  /// Shifts the window by whole cells so that `position` is where the start was. Resident comes in from the right.
  void centre_on(double position);

  [[nodiscard]] std::span<const double> profile(int field) const {
    return {integrator_->state() + field * cells_, cells_};
  }
  [[nodiscard]] double x_of(double cell) const {
    return (cell + 0.5 + static_cast<double>(shift_ - start_)) * spacing_;
  }
  [[nodiscard]] double peak(int field) const { return integrator_->stepping().extremes[field].highest; }
  [[nodiscard]] Vector state_at(double x) const;

  /// Where the field last falls through `level`.
  [[nodiscard]] std::optional<double> position(int field, double level) const;
  /// -d ln u/dx between the places where the field has fallen to `high` and to `low`; NaN if it has not.
  [[nodiscard]] double decay(int field, double high, double low) const;

  [[nodiscard]] double work() const {
    return static_cast<double>(integrator_->stepping().memory.stages) * static_cast<double>(cells_);
  }

 private:
  Vector resident_;
  double spacing_;
  std::ptrdiff_t start_, shift_ = 0;
  std::size_t cells_;
  Environment environment_;
  System system_;
  std::unique_ptr<Integrator> integrator_;
};

}  // namespace resfront
