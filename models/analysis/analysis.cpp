#include "models/analysis/analysis.hpp"

#include <algorithm>

namespace resfront {
namespace {

/// Indices of a quantity that is computed at the equilibrium `state`, which moves with each parameter.
std::vector<Sensitivity> sensitivities(const Ode& ode, const EquilibriumFinder& finder, const Vector& state,
                                       int resident, double quantity,
                                       const std::function<double(const Direction&)>& change_along) {
  const Model& model = ode.model();
  const Subspace space = finder.subspace_of(state);
  std::vector<Sensitivity> indices;
  for (int slot = 0; slot < static_cast<int>(model.symbols.size()); ++slot) {
    const Symbol& symbol = model.symbols[slot];
    if (!symbol.is_defined() || model.dependence(symbol.definition).state) continue;
    Direction direction = ode.raising(slot);
    const Vector reference_change = ode.attributes_along(direction).col(resident < 0 ? 2 : 1);
    direction.head(ode.size()) = space.drift(state, direction, reference_change);
    const double index =
        ode.value(slot) == 0 && quantity > 0 ? 0 : ode.value(slot) * change_along(direction) / quantity;
    indices.push_back({symbol.name, std::abs(index) < 1e-11 ? 0 : index, symbol.role == Symbol::Role::derived});
  }
  // Rounded, so that equal indices keep the order of the file.
  std::ranges::stable_sort(indices, std::greater(), [](const Sensitivity& s) {
    return std::isfinite(s.index) ? std::round(1e9 * std::abs(s.index)) : -1;
  });
  return indices;
}

void add_reproduction(const Ode& ode, const EquilibriumFinder& finder, Analysis& analysis) {
  const int strains = static_cast<int>(ode.model().strains.size());
  analysis.strain_r0.assign(strains, undefined);
  const auto state = strains > 0 ? finder.resident(-1) : std::nullopt;
  if (!state) {
    analysis.remarks.push_back(strains > 0 ? finder.why_no_disease_free() + ", so R0 is undefined"
                                           : "no compartment has a 'strain', so there is no R0 and no invasion");
    return;
  }
  for (int s = 0; s < strains; ++s) {
    if (const auto next = next_generation(ode, *state, s)) analysis.strain_r0[s] = next->r0;
  }
  analysis.overall = next_generation(ode, *state);
  if (!analysis.overall) {
    analysis.remarks.emplace_back(std::ranges::any_of(ode.model().flows, &Flow::new_infection)
                                      ? "R0 is undefined: an infection never ends"
                                      : "R0 is undefined: no flow has new_infection = true");
    return;
  }
  analysis.sensitivity = sensitivities(ode, finder, *state, -1, analysis.overall->r0, [&](const Direction& direction) {
    return analysis.overall->r0_along(ode, *state, direction);
  });
  const Vector gap = analysis.totals * (ode.initial() - ode.uninfected_start());
  if (!gap.isZero(1e-9 * ode.scale().maxCoeff())) {
    analysis.remarks.emplace_back(
        "the disease-free population leaves out those infected at the start; to count them, "
        "give the susceptibles a 'disease_free' value");
  }
}

void add_invasions(const Ode& ode, const EquilibriumFinder& finder, Analysis& analysis) {
  const int strains = static_cast<int>(ode.model().strains.size());
  for (int resident = -1; resident < strains && strains > 0; ++resident) {
    const auto ahead = finder.resident(resident);
    for (int invader = 0; ahead && invader < strains; ++invader) {
      if (invader == resident) continue;
      Invasion invasion = predict_invasion(ode, *ahead, invader, resident);
      if (invasion.front) {
        invasion.sensitivity = sensitivities(
            ode, finder, *ahead, resident, invasion.front->speed,
            [&](const Direction& direction) { return speed_along(ode, *ahead, invader, *invasion.front, direction); });
      }
      analysis.invasions.push_back(std::move(invasion));
    }
  }
}

}  // namespace

Invasion predict_invasion(const Ode& ode, const Vector& ahead, int invader, int resident) {
  const LeadingEdge edge = leading_edge(ode, ahead, invader);
  if (ode.orders().minCoeff() < 1) return {invader, resident, ahead, edge.growth_rate()};
  return {invader, resident, ahead, edge.growth_rate(), linear_front(edge), cardan_speeds(edge)};
}

int default_resident(const Ode& ode, const EquilibriumFinder& finder) {
  return ode.model().strains.size() > 1 && finder.resident(0) ? 0 : -1;
}

Analysis analyse(const Ode& ode) {
  const EquilibriumFinder finder(ode);
  Analysis analysis{.equilibria = finder.all(ode.initial()), .totals = finder.invariants().totals};
  for (int k = 0; k < ode.size(); ++k) {
    if (std::ranges::count(finder.invariants().dynamic, k) == 0) analysis.tallies.push_back(k);
  }
  if (ode.orders().minCoeff() < ode.orders().maxCoeff()) {
    analysis.remarks.emplace_back("the Caputo orders differ; stability is judged as if all were the largest");
  }
  add_reproduction(ode, finder, analysis);
  add_invasions(ode, finder, analysis);
  return analysis;
}

}  // namespace resfront
