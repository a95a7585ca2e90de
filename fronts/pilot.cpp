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
  if (invasion.growth > 0) seed[first] = std::max(seed[first], 1e-3 * dynamics.scale()[first]);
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
  if (const auto& front = invasion.front) return {front->decay, front->speed, front->spreading};
  const double rate =
      std::max(spectral_radius(dynamics.jacobian(invasion.ahead)), spectral_radius(dynamics.jacobian(seed)));
  const double diffusion = dynamics.diffusion()(invasion.members).maxCoeff();
  return {std::sqrt(rate / diffusion), std::sqrt(rate * diffusion) / 2, diffusion};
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

/// Updates the pilot from one run at its present scales. Returns false if the invader fades.
bool fly_once(const Dynamics& dynamics, const Invasion& invasion, Pilot& pilot) {
  constexpr int least_samples = 240, samples_per_period = 24;
  FrontScales& scales = pilot.scales;
  // On a cycle, an even number of whole periods, so that the end and the middle are in one season.
  const double periods = invasion.period > 0 ? 2 * std::max(3.0, std::ceil(40 * scales.time() / invasion.period)) : 0;
  const double spacing = 0.25 / scales.decay, duration = periods > 0 ? periods * invasion.period : 80 * scales.time();
  const int samples = std::max(least_samples, samples_per_period * static_cast<int>(periods));
  Channel channel(dynamics, pilot.seed, invasion.ahead, invasion.period > 0,
                  {spacing, pilot.wake,
                   std::min(40 / scales.decay + 7 * std::sqrt(scales.spreading * duration), 650 / scales.decay)});
  Track track;
  double greatest = 0, halfway = 0, least_of_last_period = infinity;
  pilot.jacobians.clear();
  for (int sample = 1; sample <= samples; ++sample) {
    const double time = duration * sample / samples;
    channel.advance_to(time);
    const double peak = channel.peak(pilot.field);
    greatest = std::max(greatest, peak);
    if (sample == samples / 2) halfway = peak;
    if (invasion.growth <= 0 && peak < (periods > 0 ? 1e-30 : 1e-3) * greatest) return false;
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
  if (invasion.growth <= 0 && channel.peak(pilot.field) < 0.8 * halfway) return false;

  // A level that the front always passes. On a cycle its wake may have another period than the resident, and at a
  // corner the mix that it leaves changes for a long time.
  pilot.level = least_of_last_period / (periods > 0 || is_at_a_corner(dynamics, invasion) ? 50 : 2);
  pilot.behind = channel.state_at(channel.x_of(0));
  pilot.is_pulse = pilot.behind[pilot.field] < 0.05 * channel.peak(pilot.field) &&
                   (periods == 0 || pilot.behind[pilot.field] < 1e-6 * pilot.level);
  const double speed = std::abs(track.slope_since(duration / 2));
  const double edge = channel.decay(pilot.field, 1e-3 * pilot.level, 1e-5 * pilot.level),
               inside = steepness(channel.profile(pilot.field), spacing);
  // A pulled front is sized by its edge, which the prediction knows better than this short run does.
  if (invasion.front && speed < 1.02 * invasion.front->speed) return true;
  const double decay = std::max(std::isfinite(edge) ? edge : 0, inside);
  scales = {decay, std::max(speed, scales.spreading * decay / 2), scales.spreading};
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

double fastest_diffusion(Dynamics dynamics, const Invasion& invasion) {
  double fastest = 0;
  for (int k = 0; k < 48; ++k) {
    dynamics.set_time({invasion.period * k / 48});
    fastest = std::max(fastest, dynamics.diffusion().maxCoeff());
  }
  return fastest;
}

bool is_at_a_corner(const Dynamics& dynamics, const Invasion& invasion) {
  return invasion.front &&
         (invasion.front->drivers.size() > 1 || invasion.front->spreading > 10 * fastest_diffusion(dynamics, invasion));
}

bool could_invade(Backgrounds& backgrounds, const Invasion& invasion) {
  if (!(invasion.growth <= 0)) return true;
  // A small seed of a strain that has no state of its own only fades.
  const auto seed = seed_for(backgrounds, invasion);
  return seed && (seed->cwiseQuotient(backgrounds.dynamics().scale())(invasion.members).maxCoeff() > 0.1 ||
                  backgrounds.of(invasion.invader) != nullptr);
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
  if (!invasion.front && !(dynamics.diffusion()(invasion.members).maxCoeff() > 0))
    return give_up(Verdict::no_invasion, "none of its compartments diffuses, so it cannot spread");
  if (invasion.is_stationary)
    return give_up(Verdict::no_invasion, "it grows where it is, but those that diffuse do not pass it on");
  if (invasion.period == 0 &&
      !EquilibriumFinder(dynamics).describe(invasion.ahead, strains_in(dynamics.model(), invasion.ahead)).is_stable()) {
    return give_up(Verdict::unresolved,
                   "the resident state is unstable even without the invader, so there is no steady state to invade");
  }

  Pilot pilot{
      .seed = *seed, .scales = first_guess(dynamics, invasion, *seed), .field = tracked_field(dynamics, invasion)};
  if (!(pilot.scales.decay > 0)) return give_up(Verdict::no_invasion, why_no_invasion(backgrounds, invasion));
  try {
    for (int flight = 0; flight < 4; ++flight) {
      const double guess = pilot.scales.decay;
      pilot.wake = 60 / guess;
      if (!fly_once(dynamics, invasion, pilot))
        return give_up(Verdict::no_invasion, why_no_invasion(backgrounds, invasion) + ", and a large seed fades too");
      if (pilot.scales.decay < 2 * guess && pilot.scales.decay > guess / 2) break;
    }
  } catch (const RunError& error) {
    return give_up(Verdict::unresolved, fmt::format("the simulation failed: {}", error.what()));
  }
  return pilot;
}

}  // namespace resfront
