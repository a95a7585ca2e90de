#include "fronts/measurement.hpp"

#include <algorithm>
#include <numeric>

#include "fronts/channel.hpp"
#include "fronts/pilot.hpp"

namespace resfront {
namespace {

constexpr int level_count = 3;
constexpr double least_uncertainty = 1e-8;  // relative: the fit magnifies rounding
constexpr double work_budget = 2e10;        // cell-stages: about a minute

/// Of the coarsest level; each further level halves the spacing and the step.
struct Resolution {
  double spacing, step, duration;
  double reaction;  ///< a bound on the reactions' spectral radius
};

/// The leading errors go as h² + dt², then as h⁴.
double extrapolate(double coarse, double fine, double factor) { return fine + (fine - coarse) / (factor - 1); }

/// The mean over each whole period, in which the seasons' back and forth cancels.
Track by_periods(const Track& track, double period, long samples_per_period) {
  Track means;
  for (std::size_t k = 0; k < track.times.size(); ++k) {
    const bool ends_a_period =
        std::abs(std::remainder(track.times[k], period)) < 0.25 * period / static_cast<double>(samples_per_period);
    const auto first = static_cast<std::ptrdiff_t>(k) + 1 - samples_per_period;
    if (!ends_a_period || first < 0 || track.times[k] - track.times[first] > period * (1 - 1e-9)) continue;
    means.times.push_back((track.times[first] + track.times[k]) / 2);
    means.positions.push_back(std::accumulate(&track.positions[first], &track.positions[k] + 1, 0.0) /
                              static_cast<double>(samples_per_period));
  }
  return means;
}

class Experiment {
 public:
  Experiment(const Dynamics& dynamics, const Pilot& pilot, Measurement& result)
      : dynamics_(dynamics),
        pilot_(pilot),
        result_(result),
        diffusion_(fastest_diffusion(dynamics, result.prediction)) {}

  struct Errors {
    double of_fit, of_grid;
  };

  Errors run(const Resolution& resolution) {
    std::array<Track, level_count> tracks;
    result_.levels.clear();
    for (int level = 0; level < level_count; ++level) tracks[level] = run_level(resolution, level);
    const double end = result_.duration = tracks[0].times.back();
    const auto speeds = [&](double until, int terms) {
      std::array<double, level_count> v{};
      std::ranges::transform(tracks, v.begin(),
                             [&](const Track& track) { return fit_asymptotic_law(track, until, terms).speed; });
      return v;
    };
    const auto limit = [](const std::array<double, level_count>& v) {
      return extrapolate(extrapolate(v[0], v[1], 4), extrapolate(v[1], v[2], 4), 16);
    };

    const auto v = speeds(end, 6);
    for (int level = 0; level < level_count; ++level) result_.levels[level].speed = v[level];
    result_.speed = limit(v);
    result_.lag = fit_asymptotic_law(tracks.back(), end, 4).log_coefficient * edge_decay_;
    result_.track = tracks.back();
    // The fit's error falls as 1/T², so the change from half the run is about three times what is left.
    const Errors errors{std::max(std::abs(result_.speed - limit(speeds(end / 2, 6))),
                                 std::abs(result_.speed - limit(speeds(end, 5))) / 4),
                        2 * std::abs(result_.speed - extrapolate(v[1], v[2], 4))};
    result_.uncertainty = errors.of_fit + errors.of_grid + least_uncertainty * pilot_.scales.speed;
    return errors;
  }

  /// Cell-stages so far.
  [[nodiscard]] double work() const { return work_; }

 private:
  /// The edge spreads as a Gaussian in the moving frame; the far end must stay outside it, and short of underflow. At a
  /// corner it runs ahead at a steady pace until then, and is followed past underflow.
  [[nodiscard]] ChannelSize channel_size(const Resolution& resolution, int parts, int stages) const {
    const FrontScales& scales = pilot_.scales;
    const double margin = 30 / scales.decay, gaussian = 7 * std::sqrt(scales.spreading * resolution.duration);
    ChannelSize size{resolution.spacing / parts, pilot_.wake, std::min(margin + gaussian, 650 / scales.decay)};
    if (!is_at_a_corner(dynamics_, result_.prediction)) return size;
    const LinearFront& front = *result_.prediction.front;
    const double ray = 0.5 * front.outrunning * resolution.duration + 7 * std::sqrt(diffusion_ * resolution.duration);
    size.ahead = std::min(margin + (front.drivers.size() > 1 ? ray : std::min(ray, gaussian)), 4400 / front.decay);
    size.edge_decay = front.decay;
    size.overlap = 4 * parts * stages + 16;
    return size;
  }

  Track run_level(const Resolution& resolution, int level) {
    const Invasion& invasion = result_.prediction;
    const int parts = 1 << level;
    const double interval = 2 * resolution.step;
    // The error constant of a Legendre step depends on its stages, so extrapolation needs the same number throughout.
    const double diffusion = 4.1 * diffusion_ / (resolution.spacing * resolution.spacing);
    const int stages = legendre_stages(
        resolution.step * std::max(diffusion + resolution.reaction, 4 * diffusion + resolution.reaction / 4));
    Channel channel(dynamics_, pilot_.seed, invasion.ahead, invasion.period > 0,
                    channel_size(resolution, parts, stages));
    result_.levels.push_back({resolution.spacing / parts, resolution.step / parts});
    Track track;
    for (long sample = 1, samples = std::lround(resolution.duration / interval); sample <= samples; ++sample) {
      if (sample == 20) channel.fix_step(resolution.step, parts, stages);  // once the initial jump has smoothed
      const double time = static_cast<double>(sample) * interval;
      channel.advance_to(time);
      const auto position = channel.position(pilot_.field, pilot_.level);
      if (!position && 10 * sample > samples) fail("the front was lost at time {:.6g}", time);
      if (!position) continue;
      track.times.push_back(time);
      track.positions.push_back(*position);
      channel.centre_on(*position);
    }
    work_ += channel.work();
    edge_decay_ = channel.decay(pilot_.field, 1e-5 * pilot_.level, 1e-7 * pilot_.level);
    keep_profiles(channel, track.positions.back());
    return invasion.period > 0 ? by_periods(track, invasion.period, std::lround(invasion.period / interval)) : track;
  }

  void keep_profiles(const Channel& channel, double position) {
    const auto& own = result_.prediction.members;
    result_.profile_x.clear();
    result_.profiles.assign(own.size(), {});
    for (std::size_t i = 0; i < channel.profile(0).size(); ++i) {
      const double x = channel.x_of(static_cast<double>(i)) - position;
      if (x > 15 / pilot_.scales.decay || (x < -25 / pilot_.scales.decay && !pilot_.is_pulse)) continue;
      result_.profile_x.push_back(x);
      for (std::size_t k = 0; k < own.size(); ++k) result_.profiles[k].push_back(channel.profile(own[k])[i]);
    }
  }

  const Dynamics& dynamics_;
  const Pilot& pilot_;
  Measurement& result_;
  double diffusion_, edge_decay_ = undefined, work_ = 0;
};

/// Whether an invader that is neutral to first order gains from a small start, as by B' = AB².
bool has_no_threshold(const Dynamics& dynamics, const Invasion& invasion) {
  constexpr double small = 1e-3;
  if (invasion.growth != 0) return false;
  Vector start = invasion.ahead;
  start(invasion.members) = small * dynamics.scale()(invasion.members);
  const double pace = spectral_radius(dynamics.jacobian(invasion.ahead + 0.1 * dynamics.scale()));
  const double span = invasion.period > 0 ? 10 * invasion.period : 1 / (small * pace);
  Trajectory orbit(dynamics, Invariants(dynamics).dynamic, start, 1e-7);
  const int first = dynamics.model().strains[invasion.invader].compartments[0];
  if (!orbit.advance_to(span / 10)) return false;  // past any fast transient
  const double early = orbit.state()[first];
  return !orbit.advance_to(span) || orbit.state()[first] > early;
}

/// Pulled or pushed is told by how the front lags; the comparison of speeds must then bear it out.
bool pass_verdict(const Dynamics& dynamics, Measurement& m, double target) {
  if (!m.prediction.front && m.speed > m.uncertainty && has_no_threshold(dynamics, m.prediction)) {
    m.verdict = Verdict::pushed;
    m.reason = "a rare invader grows, but too slowly for a linear speed, so the front is driven from within";
    return true;
  }
  if (!m.prediction.front) {
    m.verdict = Verdict::bistable;
    m.reason = fmt::format("a rare invader dies out, so there is no linear prediction; a large one {}",
                           m.is_pulse                 ? "travels as a pulse"
                           : m.speed > m.uncertainty  ? "advances"
                           : m.speed < -m.uncertainty ? "retreats"
                                                      : "stands still");
    return true;
  }
  const double excess = m.speed - m.prediction.front->speed;
  const bool lags = m.lag < -0.25;  // halfway to the -1/2 of a front on the verge of being pushed
  if ((lags || is_at_a_corner(dynamics, m.prediction)) && std::abs(excess) <= std::max(3 * m.uncertainty, target)) {
    m.verdict = Verdict::pulled;
    m.reason = lags ? "the front lags as a pulled one does, and runs at the linear speed"
                    : "the front runs at the linear speed, which a crossing of two branches sets";
  } else if (!lags && excess > m.uncertainty) {
    m.verdict = Verdict::pushed;
    m.reason = fmt::format("the front has no logarithmic lag and runs {:.3g}% faster than predicted",
                           100 * excess / m.prediction.front->speed);
  } else {
    m.reason = fmt::format(
        "the lag ({:.2f}) and the difference from the prediction ({:.2g}) do not tell the same story", m.lag, excess);
  }
  return m.verdict != Verdict::unresolved;
}

/// On a cycle, samples must divide the period, and the run must last whole periods: enough of them for a fit.
Resolution in_whole_periods(Resolution resolution, double period) {
  constexpr double least_periods = 48;
  if (period == 0) return resolution;
  resolution.step = period / (2 * std::ceil(period / (2 * resolution.step) * (1 - 1e-9)));
  resolution.duration = period * std::max(least_periods, std::ceil(resolution.duration / period));
  return resolution;
}

Resolution first_resolution(const Dynamics& dynamics, const Pilot& pilot, const Invasion& invasion) {
  const FrontScales& scales = pilot.scales;
  // A bistable front is driven from its inside, which changes faster than its edge.
  const double share_of_width = invasion.front ? 0.1 : 0.04;
  Resolution resolution{0.4 / scales.decay, share_of_width / (scales.decay * scales.speed), 500 * scales.time(), 0};
  double longest_step = invasion.period > 0 ? invasion.period / 128 : infinity;
  for (const Matrix& jacobian : pilot.jacobians) {
    resolution.reaction = std::max(resolution.reaction, 2 * spectral_radius(jacobian));
    longest_step = std::min(longest_step, calm_step(jacobian));
  }
  const double finest_radius =
      64 * fastest_diffusion(dynamics, invasion) / std::pow(resolution.spacing, 2) + resolution.reaction;
  resolution.step = std::min({resolution.step, longest_step, 1e4 / finest_radius});
  if (!is_at_a_corner(dynamics, invasion)) return resolution;
  // Branches that all but cross take many mixing times to show their speed. The work goes as the square of that, and a
  // coarser grid pays for it. If they mix more slowly still, a short run sees a plain crossing, which is as fast.
  const double settling = 32 * invasion.front->spreading / std::pow(invasion.front->outrunning, 2);
  if (settling < resolution.duration || settling > 40 * resolution.duration) return resolution;
  return {2 * resolution.spacing, std::min(2 * resolution.step, longest_step), settling, resolution.reaction};
}

}  // namespace

double calm_step(const Matrix& jacobian) {
  double step = infinity;
  for (const auto mode : eigenvalues(jacobian)) {
    if (mode.imag() != 0)
      step = std::min(step, std::max(0.3 / std::abs(mode), -mode.real() / (mode.imag() * mode.imag())));
  }
  return step;
}

Measurement measure_front(const Dynamics& dynamics, const Invasion& invasion, double tolerance) {
  Measurement m{invasion};
  const auto pilot = fly_pilot(dynamics, m);
  if (!pilot) return m;
  m.is_pulse = pilot->is_pulse;

  Experiment experiment(dynamics, *pilot, m);
  Resolution resolution = first_resolution(dynamics, *pilot, invasion);
  for (int failures = 0; failures < 4;) {
    const double work_before = experiment.work();
    Experiment::Errors errors{};
    try {
      errors = experiment.run(in_whole_periods(resolution, invasion.period));
    } catch (const RunError& error) {
      m.reason = fmt::format("the simulation failed: {}", error.what());
      resolution.step /= 3;
      ++failures;
      continue;
    }
    const double target = tolerance * std::max(std::abs(m.speed), 0.01 * pilot->scales.speed);
    const bool is_precise = m.uncertainty <= target;
    if (is_precise && pass_verdict(dynamics, m, target)) break;
    if (!is_precise)
      m.reason = fmt::format("the uncertainty is {:.2g} of the speed, above the tolerance of {:g}",
                             m.uncertainty / std::abs(m.speed), tolerance);

    const double longer = is_precise                   ? 3
                          : errors.of_fit > target / 2 ? std::clamp(std::sqrt(errors.of_fit / (0.3 * target)), 1.5, 4.0)
                                                       : 1;
    const double finer =
        errors.of_grid > 0.4 * target ? std::clamp(std::pow(errors.of_grid / (0.3 * target), 0.3), 1.25, 2.0) : 1;
    const double next_work = (experiment.work() - work_before) * std::pow(longer, 1.5) * std::pow(finer, 2.5);
    if (experiment.work() + next_work > work_budget || longer * finer == 1 || tolerance < least_uncertainty) break;
    resolution = {resolution.spacing / finer, resolution.step / finer, resolution.duration * longer,
                  resolution.reaction};
  }
  return m;
}

}  // namespace resfront
