#include "studies/validate/pilot.hpp"

#include <algorithm>

#include "studies/validate/channel.hpp"

namespace resfront {
namespace {

/// Nothing if no seed, however large, could hold its ground.
std::optional<Vector> seed_for(const Ode& ode, const Invasion& invasion) {
  const EquilibriumFinder finder(ode);
  if (const auto own = finder.resident(invasion.invader)) {
    // Halfway keeps the conserved totals, and lets the two strains settle what is left behind.
    if (invasion.growth > 0) return (invasion.ahead + *own) / 2;
    // Exactly at a threshold the two strains are equals, and only mix.
    const Equilibrium contested =
        finder.describe(*own, strains_in(ode.model(), own->cwiseAbs() + invasion.ahead.cwiseAbs()));
    const bool holds = contested.is_stable() && !contested.has_neutral_mode;
    if (holds || invasion.resident >= 0) return holds ? own : std::nullopt;
  }
  const auto& compartments = ode.model().strains[invasion.invader].compartments;
  Vector seed = invasion.ahead;
  seed(compartments) = ode.initial()(compartments);
  if (invasion.growth > 0) seed[compartments[0]] = std::max(seed[compartments[0]], 1e-3 * ode.scale()[compartments[0]]);
  return seed(compartments).isZero(0) ? std::nullopt : std::optional(seed);
}

FrontScales first_guess(const Ode& ode, const Invasion& invasion, const Vector& seed) {
  if (const auto& front = invasion.front) return {front->decay, front->speed, front->spreading};
  const double rate = std::max(spectral_radius(ode.jacobian(invasion.ahead)), spectral_radius(ode.jacobian(seed)));
  const double diffusion = ode.diffusion()(ode.model().strains[invasion.invader].compartments).maxCoeff();
  return {std::sqrt(rate / diffusion), std::sqrt(rate * diffusion) / 2, diffusion};
}

/// Four times the greatest slope over the height, which for a logistic profile is its decay rate.
double steepness(std::span<const double> profile, double spacing) {
  double greatest = 0;
  for (std::size_t i = 1; i < profile.size(); ++i) greatest = std::max(greatest, profile[i - 1] - profile[i]);
  return 4 * greatest / spacing / std::ranges::max(profile);
}

/// Updates the pilot from one run at its present scales. Returns false if the invader fades.
bool fly_once(const Ode& ode, const Invasion& invasion, Pilot& pilot) {
  constexpr int samples = 240;
  FrontScales& scales = pilot.scales;
  const double spacing = 0.25 / scales.decay, duration = 80 * scales.time();
  Channel channel(ode.model(), pilot.seed, invasion.ahead,
                  {spacing, pilot.wake, 40 / scales.decay + 7 * std::sqrt(scales.spreading * duration)});
  Track track;
  double greatest = 0, halfway = 0;
  for (int sample = 1; sample <= samples; ++sample) {
    channel.advance_to(duration * sample / samples);
    const double peak = channel.peak(pilot.field);
    greatest = std::max(greatest, peak);
    if (sample == samples / 2) halfway = peak;
    if (invasion.growth <= 0 && peak < 1e-3 * greatest) return false;
    pilot.level = peak / 2;
    const auto position = channel.position(pilot.field, pilot.level);
    track.times.push_back(duration * sample / samples);
    track.positions.push_back(position.value_or(undefined));
    if (position) channel.centre_on(*position);
  }
  if (std::isnan(track.positions.back())) fail("no front forms: the invader rises everywhere at once");
  if (invasion.growth <= 0 && channel.peak(pilot.field) < 0.8 * halfway) return false;

  pilot.behind = channel.state_at(channel.x_of(0));
  pilot.is_pulse = pilot.behind[pilot.field] < 0.1 * pilot.level;
  const double speed = std::abs(track.slope_since(duration / 2));
  const double edge = channel.decay(pilot.field, 1e-3 * pilot.level, 1e-5 * pilot.level),
               inside = steepness(channel.profile(pilot.field), spacing);
  // A pulled front is sized by its edge, which the prediction knows better than this short run does.
  if (invasion.front && speed < 1.02 * invasion.front->speed) return true;
  const double decay = std::max(std::isfinite(edge) ? edge : 0, inside);
  scales = {decay, std::max(speed, scales.spreading * decay / 2), scales.spreading};
  return true;
}

std::string why_no_invasion(const Ode& ode, const Invasion& invasion) {
  const Model& model = ode.model();
  std::string reason = fmt::format("when rare it does not grow (rate {:.4g} per {})", invasion.growth, model.time_unit);
  const auto uninfected = EquilibriumFinder(ode).resident(-1);
  const auto r0_of = [&](int strain) {
    return (uninfected ? next_generation(ode, *uninfected, strain) : std::nullopt)
        .value_or(NextGeneration{.r0 = undefined})
        .r0;
  };
  if (std::isnan(r0_of(invasion.invader))) return reason;
  reason += fmt::format("; its next-generation R0 is {:.5g}", r0_of(invasion.invader));
  return invasion.resident < 0 ? reason : reason + fmt::format(" and the resident's {:.5g}", r0_of(invasion.resident));
}

}  // namespace

bool could_invade(const Ode& ode, const Invasion& invasion) {
  if (invasion.growth > 0) return true;
  // A small seed of a strain that has no state of its own only fades.
  const auto seed = seed_for(ode, invasion);
  const auto& own = ode.model().strains[invasion.invader].compartments;
  return seed && ((*seed)(own).cwiseQuotient(ode.scale()(own)).maxCoeff() > 0.1 ||
                  EquilibriumFinder(ode).resident(invasion.invader));
}

std::optional<Pilot> fly_pilot(const Ode& ode, Measurement& m) {
  const Invasion& invasion = m.prediction;
  const Strain& strain = ode.model().strains[invasion.invader];
  const auto give_up = [&](const char* verdict, const std::string& reason) {
    m.verdict = verdict;
    m.reason = reason;
    return std::nullopt;
  };
  const auto seed = seed_for(ode, invasion);
  if (!seed) return give_up("no-invasion", why_no_invasion(ode, invasion));
  if (!(ode.diffusion()(strain.compartments).maxCoeff() > 0))
    return give_up("no-invasion", "none of its compartments diffuses, so it cannot spread");
  if (!EquilibriumFinder(ode).describe(invasion.ahead, strains_in(ode.model(), invasion.ahead)).is_stable()) {
    return give_up("unresolved",
                   "the resident state is unstable even without the invader, so there is no steady state to invade");
  }

  Pilot pilot{.seed = *seed, .scales = first_guess(ode, invasion, *seed), .field = strain.compartments[0]};
  if (!(pilot.scales.decay > 0)) return give_up("no-invasion", why_no_invasion(ode, invasion));
  try {
    for (int flight = 0; flight < 4; ++flight) {
      const double guess = pilot.scales.decay;
      pilot.wake = 60 / guess;
      if (!fly_once(ode, invasion, pilot))
        return give_up("no-invasion", why_no_invasion(ode, invasion) + ", and a large seed fades too");
      if (pilot.scales.decay < 2 * guess && pilot.scales.decay > guess / 2) break;
    }
  } catch (const RunError& error) {
    return give_up("unresolved", fmt::format("the simulation failed: {}", error.what()));
  }
  return pilot;
}

}  // namespace resfront
