#include "models/analysis/background.hpp"

#include <algorithm>

#include "core/random.hpp"
#include "models/analysis/forcing.hpp"
#include "models/analysis/supply.hpp"

namespace resfront {
namespace {

std::string subject_of(const Background& background) {
  if (background.strain < 0) return "the uninfected population";
  return fmt::format("'{}' alone", background.ode->model().strain_name(background.strain));
}

/// A few percent off, so that an orbit can leave an unstable state. Totals stay, and what is empty stays empty.
Vector disturbed(const Ode& ode, const Vector& state) {
  Random random(1);
  Vector shares = Vector::NullaryExpr(state.size(), [&](Eigen::Index) { return random.uniform(-0.03, 0.03); });
  const Matrix totals = ode.totals() * state.asDiagonal();
  shares -= solve_least_norm(totals, totals * shares);
  return state + state.cwiseProduct(shares);
}

/// The strain's equilibrium with the rates held as they are at some time of the year. An orbit that starts there is
/// spared a first epidemic and the trough after it.
std::optional<Vector> frozen_equilibrium(Ode ode, int strain, double period) {
  for (const double phase : {0.0, 0.5, 0.25, 0.75}) {
    ode.set_time({phase * period});
    const EquilibriumFinder finder(ode);
    auto state = finder.subspace(only_strain(ode.model(), strain))
                     .settle_from(finder.seeded(only_strain(ode.model(), strain)), ode.reference());
    if (state && strains_in(ode.model(), *state)[strain]) return state;
  }
  return std::nullopt;
}

}  // namespace

std::vector<int> Background::moving() const {
  return EquilibriumFinder(*ode).subspace(only_strain(ode->model(), strain)).unknowns();
}

Ode ode_for_resident(const Ode& ode, int resident) {
  auto cut = without_supply(ode.model(), resident);
  return cut ? Ode(std::move(*cut), {}, ode.forcing()) : ode;
}

Backgrounds::Backgrounds(Ode ode) : ode_(std::make_shared<const Ode>(std::move(ode))) {
  if (ode_->is_forced()) period_ = resfront::forcing_period(*ode_);
}

const Background* Backgrounds::of(int strain) {
  if (!found_.contains(strain)) found_.emplace(strain, find(strain));
  return found_.at(strain) ? &*found_.at(strain) : nullptr;
}

int Backgrounds::default_resident() {
  const Model& model = ode_->model();
  for (int other = 1; other < std::ssize(model.strains); ++other) {
    const bool start_together = !ode_->initial()(model.strains[other].compartments).isZero(0);
    if (start_together && !producers_of(model, other, 0).empty() && !producers_of(model, 0, other).empty()) return -1;
  }
  return model.strains.size() > 1 && of(0) != nullptr ? 0 : -1;
}

std::optional<Background> Backgrounds::find(int strain) {
  Background background{strain, ode_};
  if (auto cut = without_supply(ode_->model(), strain)) {
    background.ode = std::make_shared<const Ode>(std::move(*cut), std::vector<int>(), ode_->forcing());
    background.supplies_others = true;
  }
  const bool exists = ode_->is_forced() ? find_forced_cycle(background) : find_steady_or_free_cycle(background);
  return exists ? std::optional(std::move(background)) : std::nullopt;
}

bool Backgrounds::find_steady_or_free_cycle(Background& background) const {
  const Ode& ode = *background.ode;
  const EquilibriumFinder finder(ode);
  const StrainSet present = only_strain(ode.model(), background.strain);
  const auto state = finder.resident(background.strain);
  if (!state) return false;
  background.state = *state;
  // The disease-free state that the model states is taken at its word, as one that lacks a predator.
  const bool is_stated = background.strain < 0 && *state == finder.seeded(present);
  if (is_stated || finder.describe(*state, present).is_stable() || ode.model().is_fractional()) return true;

  Attractor attractor = free_attractor(ode, background.moving(), disturbed(ode, *state));
  if (attractor.has_lost_infection) return false;
  if (attractor.cycle) {
    background.state = attractor.cycle->start;
    background.cycle = std::move(attractor.cycle);
  } else if (auto rest = finder.resident_near(background.strain, attractor.last_state)) {
    background.state = *rest;
  } else {
    background.why_unsettled = subject_of(background) + " has no stable equilibrium, and no cycle was found";
  }
  return true;
}

bool Backgrounds::find_forced_cycle(Background& background) {
  const Ode& ode = *background.ode;
  const int strain = background.strain;
  background.state = EquilibriumFinder(ode).seeded(only_strain(ode.model(), strain));
  if (!period_ || ode.model().is_fractional()) {
    background.why_unsettled = period_ ? "cycles are not analysed with Caputo derivatives"
                                       : "the rates change with time, and no period was found after which they repeat "
                                         "(time.period names one)";
    return true;
  }
  for (int other = 0; strain < 0 && other < std::ssize(ode.model().strains); ++other) {
    if (!producers_of(ode.model(), other, -1).empty()) return false;
  }
  if (strain >= 0) {
    const Background* uninfected = of(-1);
    const auto frozen = frozen_equilibrium(ode, strain, *period_);
    if (frozen) background.state = *frozen;
    if (!frozen && uninfected != nullptr && uninfected->cycle) {
      const PeriodicLinearisation linear(ode, *uninfected->cycle);
      if (!(growth_rate(linear.dispersion(
                invading_compartments(ode.model(), linear.pattern(), uninfected->state, strain))) > 0))
        return false;
    }
  }
  Attractor attractor = forced_attractor(ode, background.moving(), background.state, *period_);
  if (attractor.has_lost_infection) return false;
  if (attractor.cycle) background.state = attractor.cycle->start;
  if (!attractor.cycle) {
    background.why_unsettled =
        subject_of(background) +
        " settles to no cycle of up to 8 periods of the forcing; it may be chaotic or quasi-periodic";
  }
  background.cycle = std::move(attractor.cycle);
  return strain < 0 || strains_in(ode.model(), background.state)[strain];
}

}  // namespace resfront
