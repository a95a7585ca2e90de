#include "studies/validate/channel.hpp"

#include <algorithm>

#include "postprocess/fronts.hpp"

namespace resfront {

Channel::Channel(const Model& model, const Vector& seed, const Vector& resident, const ChannelSize& size)
    : resident_(resident),
      spacing_(size.spacing),
      start_(std::lround(size.behind / spacing_)),
      cells_(start_ + std::lround(size.ahead / spacing_)),
      environment_(bare_environment(
          model, grid_domain(MPI_COMM_SELF, full_grid(Grid::Shape::line, static_cast<int>(cells_), 1, spacing_)))),
      system_(model, environment_) {
  Buffer state(system_.size());
  for (int k = 0; k < model.size(); ++k) {
    std::fill_n(state.data() + k * cells_, cells_, resident[k]);
    std::fill_n(state.data() + k * cells_, start_, seed[k]);
  }
  integrator_ = std::make_unique<Integrator>(system_, std::move(state), IntegratorOptions{.tolerance = 1e-3});
}

void Channel::fix_step(double step, int least_stages) {
  StepMemory memory = integrator_->stepping().memory;
  integrator_ = std::make_unique<Integrator>(system_, integrator_->release_state(),
                                             IntegratorOptions{.fixed_step = step, .least_stages = least_stages},
                                             std::move(memory));
}

void Channel::centre_on(double position) {
  const auto cells = static_cast<std::ptrdiff_t>(cells_);
  const std::ptrdiff_t by = std::clamp<std::ptrdiff_t>(std::lround(position / spacing_) - shift_, 1 - cells, cells - 1);
  if (std::abs(by) < start_ / 16) return;
  shift_ += by;
  integrator_->edit(
      [&](double* u) {
        for (Eigen::Index k = 0; k < resident_.size(); ++k, u += cells) {
          if (by > 0) std::fill(std::shift_left(u, u + cells, by), u + cells, resident_[k]);
          if (by < 0) std::fill(u, std::shift_right(u, u + cells, -by), u[0]);
        }
      },
      false);
}

Vector Channel::state_at(double x) const {
  const auto cell = std::clamp<std::ptrdiff_t>(std::lround(x / spacing_) + start_ - shift_, 0,
                                               static_cast<std::ptrdiff_t>(cells_) - 1);
  Vector state(resident_.size());
  for (int k = 0; k < state.size(); ++k) state[k] = profile(k)[cell];
  return state;
}

std::optional<double> Channel::position(int field, double level) const {
  const auto cell = last_crossing(profile(field), level);
  return cell ? std::optional(x_of(*cell)) : std::nullopt;
}

double Channel::decay(int field, double high, double low) const {
  return std::log(high / low) / (position(field, low).value_or(undefined) - position(field, high).value_or(undefined));
}

}  // namespace resfront
