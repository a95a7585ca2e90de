#include "postprocess/fronts.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/collective.hpp"
#include "models/analysis/linear_algebra.hpp"

namespace resfront {

std::optional<double> last_crossing(std::span<const double> profile, double level) {
  std::ptrdiff_t i = std::ssize(profile) - 1;
  while (i >= 0 && profile[i] < level) --i;
  if (i < 0 || i + 1 == std::ssize(profile)) return std::nullopt;
  double s = (profile[i] - level) / (profile[i] - profile[i + 1]);
  if (i > 0 && i + 2 < std::ssize(profile) && std::ranges::min(profile.subspan(i - 1, 4)) > 0) {
    const auto y = [&](int k) { return std::log(profile[i + k] / level); };
    const double a = y(0), c = (y(1) + y(-1)) / 2 - a, d = (y(2) - 3 * y(1) + 3 * a - y(-1)) / 6, b = y(1) - a - c - d;
    for (int k = 0; k < 4; ++k)
      s = std::clamp(s - (a + s * (b + s * (c + s * d))) / std::min(b + s * (2 * c + 3 * s * d), -1e-300), 0.0, 1.0);
  }
  return static_cast<double>(i) + s;
}

FrontLocator::FrontLocator(const Domain& domain)
    : domain_(domain),
      halo_(domain.comm, domain.size(), domain.ghosts),
      ghost_x_(halo_.fetch(domain.x.data())),
      ghost_y_(halo_.fetch(domain.y.data())) {}

double FrontLocator::position(const double* field, double level, std::optional<Point> source) const {
  const auto ghosts = halo_.fetch(field);
  const int owned = domain_.size();
  const bool is_radial = source && domain_.dimension == 2;
  // Of falling crossings; of rising ones, by -x; and of invaded cells, squared.
  std::array<double, 3> foremost{-HUGE_VAL, -HUGE_VAL, 0};
  for (int i = 0; i < owned; ++i) {
    if (field[i] < level) continue;
    if (is_radial)
      foremost[2] =
          std::max(foremost[2], std::pow(domain_.x[i] - source->x, 2) + std::pow(domain_.y[i] - source->y, 2));
    for (int l = domain_.links.first[i]; l < domain_.links.first[i + 1]; ++l) {
      const int j = domain_.links.to[l];
      const double beyond = j < owned ? field[j] : ghosts[j - owned];
      if (beyond >= level) continue;
      const Point link{(j < owned ? domain_.x[j] : ghost_x_[j - owned]) - domain_.x[i],
                       (j < owned ? domain_.y[j] : ghost_y_[j - owned]) - domain_.y[i]};
      if (domain_.grid && std::hypot(link.x, link.y) > 1.5 * domain_.spacing) continue;  // round a periodic side
      const double share = (field[i] - level) / (field[i] - beyond), x = domain_.x[i] + share * link.x,
                   y = domain_.y[i] + share * link.y;
      const bool rises = !is_radial && link.x < 0;
      double& best = foremost[rises ? 1 : 0];
      if (is_radial || link.x != 0)
        best = std::max(best, is_radial ? std::hypot(x - source->x, y - source->y) : rises ? -x : x);
    }
  }
  reduce(domain_.comm, foremost, MPI_MAX);
  // Past the farthest shore, what is left of the level set is no front.
  if (is_radial && std::sqrt(foremost[2]) > foremost[0] + 2 * domain_.spacing) return NAN;
  return foremost[0] > -HUGE_VAL ? foremost[0] : foremost[1] > -HUGE_VAL ? -foremost[1] : NAN;
}

double Track::slope_since(double from) const {
  double count = 0, mean_t = 0, mean_x = 0, covariance = 0, variance = 0;
  for (std::size_t k = std::ranges::lower_bound(times, from) - times.begin(); k < times.size(); ++k) {
    if (std::isnan(positions[k])) continue;
    const double dt = times[k] - mean_t;
    mean_t += dt / ++count;
    mean_x += (positions[k] - mean_x) / count;
    covariance += dt * (positions[k] - mean_x);
    variance += dt * (times[k] - mean_t);
  }
  return count >= 2 ? covariance / variance : NAN;
}

AsymptoticLaw fit_asymptotic_law(const Track& track, double end, int terms) {
  const auto first = std::ranges::lower_bound(track.times, end / 4) - track.times.begin();
  const auto count = std::ranges::upper_bound(track.times, end) - track.times.begin() - first;
  Matrix basis(count, terms);
  Vector positions(count);
  for (Eigen::Index k = 0; k < count; ++k) {
    const double s = track.times[first + k] / end;
    // The terms are nearly dependent. A taper keeps the ripple from crossing cells out of their coefficients.
    const double taper = std::pow(std::sin(std::numbers::pi * (s - 0.25) / 0.75), 2);
    const std::array all{s, 1.0, std::log(s), 1 / std::sqrt(s), 1 / s, std::log(s) / s};
    for (int term = 0; term < terms; ++term) basis(k, term) = taper * all[term];
    positions[k] = taper * track.positions[first + k];
  }
  const Vector coefficients = solve_least_squares(basis, positions);
  return {coefficients[0] / end, coefficients[2]};
}

}  // namespace resfront
