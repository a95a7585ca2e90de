#include "fronts/pilot.hpp"

#include <algorithm>

#include "fronts/channel.hpp"

namespace resfront {
namespace {

/// Whether the invader's own state withstands the resident. Exactly at a threshold the two are equals, and only mix.
bool holds_its_ground(Backgrounds& backgrounds, const Background& own, const Invasion& invasion) {
  if (own.cycle || own.supplies_others)
    return invasion.resident < 0 || predict_invasion(backgrounds, invasion.resident, invasion.invader).growth < 0;
  const Equilibrium contested =
      EquilibriumFinder(*own.dynamics)
          .describe(own.state, strains_in(own.dynamics->model(), own.state.cwiseAbs() + invasion.ahead.cwiseAbs()));
  return contested.is_stable() && !contested.has_neutral_mode;
}

/// Nothing if no seed, however large, could hold its ground.
std::optional<Vector> seed_for(Backgrounds& backgrounds, const Invasion& invasion) {
  const Dynamics& dynamics = backgrounds.dynamics();
  if (const Background* own = backgrounds.of(invasion.invader); own != nullptr && own->is_settled()) {
    // Halfway keeps the conserved totals, and lets the two strains settle what is left behind.
    if (invasion.growth > 0) return (invasion.ahead + own->state) / 2;
    if (holds_its_ground(backgrounds, *own, invasion)) return own->state;
    if (invasion.resident >= 0) return std::nullopt;
  }
  const int first = dynamics.model().strains[invasion.invader].compartments[0];
  Vector seed = invasion.ahead;
  seed(invasion.members) = dynamics.initial()(invasion.members);
  constexpr double small_seed = 1e-3;  // of the typical size: enough where it grows from any
  if (invasion.growth > 0) seed[first] = std::max(seed[first], small_seed * dynamics.scale()[first]);
  if (invasion.growth == 0) seed[first] = std::max(seed[first], dynamics.scale()[first]);
  return seed(invasion.members).isZero(0) ? std::nullopt : std::optional(seed);
}

/// The strain's first compartment, unless the front is led by others.
int tracked_field(const Dynamics& dynamics, const Invasion& invasion) {
  const int first = dynamics.model().strains[invasion.invader].compartments[0];
  if (!invasion.front) return first;
  const auto& leading = invasion.front->drivers.back().members;
  return std::ranges::count(leading, first) > 0 ? first : leading.front();
}

FrontScales first_guess(const Dynamics& dynamics, const Invasion& invasion, const Vector& seed) {
  const double wind = mobility_of(dynamics, invasion).wind;
  if (const auto& front = invasion.front) {
    // Wind can all but stop a front, which still forms at the pace that Fisher's would have.
    const double in_still_air = 2 * front->spreading * front->decay;
    const bool is_blown = wind > 0 && !is_at_a_corner(dynamics, invasion);
    return {front->decay, std::max(std::abs(front->speed), is_blown ? in_still_air : 0), front->spreading};
  }
  const double rate =
      std::max(spectral_radius(dynamics.jacobian(invasion.ahead)), spectral_radius(dynamics.jacobian(seed)));
  const double own = dynamics.diffusion()(invasion.members).maxCoeff(), diffusion = own > 0 ? own : wind * wind / rate;
  return {std::sqrt(rate / diffusion), std::sqrt(rate * diffusion) / 2 + wind, diffusion};
}

/// Four times the greatest slope over the height, which for a logistic profile is its decay rate.
double steepness(std::span<const double> profile, double spacing) {
  double greatest = 0;
  for (std::size_t i = 1; i < profile.size(); ++i) greatest = std::max(greatest, profile[i - 1] - profile[i]);
  return 4 * greatest / spacing / std::ranges::max(profile);
}

void keep_jacobians(Dynamics dynamics, const Channel& channel, double time, Pilot& pilot) {
  dynamics.set_time({time});
  for (const double x : {channel.x_of(0), channel.x_of(static_cast<double>(channel.profile(0).size()))})
    pilot.jacobians.push_back(dynamics.jacobian(channel.state_at(x)));
}

/// The size of one short run.
struct Flight {
  double spacing, duration, ahead;
  int samples;
};

Flight flight_for(const FrontScales& scales, double period) {
  constexpr double widths_per_cell = 0.25;  // finer than a measurement, since the width is only a guess
  constexpr double widths_to_run = 80;      // half for the shape to form, and half to take its pace
  constexpr double widths_to_spare = 40;
  constexpr double least_periods_in_half = 3;
  constexpr int least_samples = 240, samples_per_period = 24;
  Flight flight{widths_per_cell / scales.decay, widths_to_run * scales.time(), 0, least_samples};
  if (period > 0) {  // an even number of whole periods, so that the end and the middle are in one season
    const double periods = 2 * std::max(least_periods_in_half, std::ceil(flight.duration / 2 / period));
    flight.duration = periods * period;
    flight.samples = std::max(least_samples, samples_per_period * static_cast<int>(periods));
  }
  // In a strong wind, so that the front stays in its window. The count stays even.
  constexpr double most_widths_per_sample = 4;
  const double widths = scales.speed * scales.decay * flight.duration;
  flight.samples *= static_cast<int>(std::ceil(widths / most_widths_per_sample / flight.samples));
  const double reach = widths_to_spare / scales.decay + gaussian_reach(scales.spreading, flight.duration);
  flight.ahead = std::min(reach, most_e_foldings / scales.decay);
  return flight;
}

/// A level that the front always passes. On a cycle its wake may have another period than the resident, and at a
/// corner the mix that it leaves changes for a long time.
double level_to_track(const Dynamics& dynamics, const Invasion& invasion, double least_peak) {
  constexpr double below_a_steady_peak = 2, below_a_changing_peak = 50;
  const bool changes = invasion.period > 0 || is_at_a_corner(dynamics, invasion);
  return least_peak / (changes ? below_a_changing_peak : below_a_steady_peak);
}

/// Whether the invader leaves next to nothing behind. On a cycle that must be far below any season's trough.
bool is_a_pulse(const Pilot& pilot, const Invasion& invasion, double peak) {
  constexpr double share_of_peak = 0.05, share_of_level_on_a_cycle = 1e-6;
  const double left = pilot.behind[pilot.field];
  if (!(left < share_of_peak * peak)) return false;
  return invasion.period == 0 || left < share_of_level_on_a_cycle * pilot.level;
}

/// A pulled front keeps the scales of its edge, which the prediction knows better than a short run does.
FrontScales scales_seen(const Channel& channel, const Pilot& pilot, const Invasion& invasion, double spacing,
                        double speed) {
  constexpr double clearly_faster = 0.02;             // of its pace; more than the grid alone would make it
  constexpr double edge_from = 1e-3, edge_to = 1e-5;  // shares of the level; further out the edge has not formed yet
  if (invasion.front && speed < invasion.front->speed + clearly_faster * pilot.scales.speed) return pilot.scales;
  const double edge = channel.decay(pilot.field, edge_from * pilot.level, edge_to * pilot.level);
  const double inside = steepness(channel.profile(pilot.field), spacing);
  const double decay = std::max(std::isfinite(edge) ? edge : 0, inside);
  const double spreading = pilot.scales.spreading;
  return {decay, std::max(std::abs(speed), spreading * decay / 2), spreading};
}

/// Updates the pilot from one run at its present scales. Returns false if the invader fades.
bool fly_once(const Dynamics& dynamics, const Invasion& invasion, Pilot& pilot) {
  // Shares of its greatest peak at which it is gone; on a cycle it may come back from a deep trough.
  constexpr double gone_when_steady = 1e-3, gone_on_a_cycle = 1e-30;
  constexpr double still_fading = 0.8;  // its peak at the end over that in the middle
  const bool is_cycling = invasion.period > 0, may_fade = invasion.growth <= 0;
  const double gone = is_cycling ? gone_on_a_cycle : gone_when_steady;
  const auto [spacing, duration, ahead, samples] = flight_for(pilot.scales, invasion.period);
  Channel channel(dynamics, pilot.seed, invasion.ahead, is_cycling, {spacing, pilot.wake, ahead});

  Track track;
  double peak = 0, greatest = 0, halfway = 0, least_of_last_period = infinity;
  pilot.jacobians.clear();
  for (int sample = 1; sample <= samples; ++sample) {
    const double time = duration * sample / samples;
    channel.advance_to(time);
    peak = channel.peak(pilot.field);
    greatest = std::max(greatest, peak);
    if (sample == samples / 2) halfway = peak;
    if (may_fade && peak < gone * greatest) return false;
    if (time >= duration - invasion.period || sample == samples) {
      least_of_last_period = std::min(least_of_last_period, peak);
      keep_jacobians(dynamics, channel, time, pilot);
    }
    const auto position = channel.position(pilot.field, peak / 2);
    track.times.push_back(time);
    track.positions.push_back(position.value_or(undefined));
    if (position) channel.centre_on(*position);
  }
  if (std::isnan(track.positions.back())) fail("no front forms: the invader rises everywhere at once");
  peak = channel.peak(pilot.field);
  if (may_fade && peak < still_fading * halfway) return false;

  pilot.level = level_to_track(dynamics, invasion, least_of_last_period);
  pilot.behind = channel.state_at(channel.x_of(0));
  pilot.is_pulse = is_a_pulse(pilot, invasion, peak);
  pilot.scales = scales_seen(channel, pilot, invasion, spacing, track.slope_since(duration / 2));
  return true;
}

std::string why_no_invasion(Backgrounds& backgrounds, const Invasion& invasion) {
  std::string reason = fmt::format("when rare it does not grow (rate {:.4g} per {})", invasion.growth,
                                   backgrounds.dynamics().model().time_unit);
  const Background* uninfected = backgrounds.of(-1);
  const auto r0_of = [&](int strain) {
    return uninfected != nullptr ? reproduction_number(*uninfected, strain) : undefined;
  };
  if (std::isnan(r0_of(invasion.invader))) return reason;
  reason += fmt::format("; its next-generation R0 is {:.5g}", r0_of(invasion.invader));
  return invasion.resident < 0 ? reason : reason + fmt::format(" and the resident's {:.5g}", r0_of(invasion.resident));
}

}  // namespace

Mobility mobility_of(Dynamics dynamics, const Invasion& invasion) {
  const int seasons = invasion.period > 0 ? 48 : 1;
  Mobility most;
  for (int season = 0; season < seasons; ++season) {
    dynamics.set_time({invasion.period * season / seasons});
    const Matrix motion = dynamics.motion();
    for (int k = 0; k < dynamics.size(); ++k) {
      const double d = motion(k, 0), wind = std::abs(motion(k, 1));
      most = {std::max(most.diffusion, d), std::max(most.wind, wind),
              std::max(most.stiffness, wind > 0 ? wind * wind / d : 0)};
    }
  }
  return most;
}

bool is_at_a_corner(const Dynamics& dynamics, const Invasion& invasion) {
  constexpr double sharp_bend = 10;  // σ''/2 over the greatest diffusivity; on one smooth branch it is about 1 or less
  if (!invasion.front) return false;
  if (invasion.front->drivers.size() > 1) return true;
  // Compartments that the wind carries apart spread the edge as diffusion does.
  const Mobility mobility = mobility_of(dynamics, invasion);
  return invasion.front->spreading > sharp_bend * (mobility.diffusion + mobility.wind / invasion.front->decay);
}

bool could_invade(Backgrounds& backgrounds, const Invasion& invasion) {
  if (!(invasion.growth <= 0)) return true;
  const auto seed = seed_for(backgrounds, invasion);
  if (!seed) return false;
  // A small seed of a strain that has no state of its own only fades.
  constexpr double large_share = 0.1;
  const double share = seed->cwiseQuotient(backgrounds.dynamics().scale())(invasion.members).maxCoeff();
  return share > large_share || backgrounds.of(invasion.invader) != nullptr;
}

std::optional<Pilot> fly_pilot(const Dynamics& dynamics, Measurement& m) {
  const Invasion& invasion = m.prediction;
  const auto give_up = [&](Verdict verdict, const std::string& reason) {
    m.verdict = verdict;
    m.reason = reason;
    return std::nullopt;
  };
  if (!invasion.why_unknown.empty()) return give_up(Verdict::unresolved, invasion.why_unknown);
  Backgrounds backgrounds(dynamics);
  const auto seed = seed_for(backgrounds, invasion);
  if (!seed) return give_up(Verdict::no_invasion, why_no_invasion(backgrounds, invasion));
  if (!invasion.front && dynamics.motion()(invasion.members, Eigen::seqN(0, 2)).isZero(0))
    return give_up(Verdict::no_invasion, "none of its compartments diffuses or drifts this way, so it cannot spread");
  if (invasion.front && invasion.front->is_sharp)
    return give_up(
        Verdict::unresolved,
        "without diffusion its front is a jump that goes with the wind, and has no width for a grid to resolve");
  if (invasion.is_stationary)
    return give_up(Verdict::no_invasion, "it grows where it is, but those that move do not pass it on");
  if (invasion.period == 0 &&
      !EquilibriumFinder(dynamics).describe(invasion.ahead, strains_in(dynamics.model(), invasion.ahead)).is_stable()) {
    return give_up(Verdict::unresolved,
                   "the resident state is unstable even without the invader, so there is no steady state to invade");
  }

  Pilot pilot{
      .seed = *seed, .scales = first_guess(dynamics, invasion, *seed), .field = tracked_field(dynamics, invasion)};
  if (!(pilot.scales.decay > 0)) return give_up(Verdict::no_invasion, why_no_invasion(backgrounds, invasion));
  constexpr int most_flights = 4;
  constexpr double wake_widths = 60;  // so that the closed end behind is not felt at the front
  constexpr double close_enough = 2;  // the factor between the width that sized a flight and the one that it found
  try {
    for (int flight = 0; flight < most_flights; ++flight) {
      const double guess = pilot.scales.decay;
      pilot.wake = wake_widths / guess;
      if (!fly_once(dynamics, invasion, pilot))
        return give_up(Verdict::no_invasion, why_no_invasion(backgrounds, invasion) + ", and a large seed fades too");
      if (pilot.scales.decay < close_enough * guess && pilot.scales.decay > guess / close_enough) break;
    }
  } catch (const RunError& error) {
    return give_up(Verdict::unresolved, fmt::format("the simulation failed: {}", error.what()));
  }
  return pilot;
}

}  // namespace resfront
