#include "solver/tiled/link_weights.hpp"

namespace resfront {
// w_ij = conductance_ij/V_i · 2 d_i (d_j n_j) / (d_i n_i + d_j n_j), and 0 where there is no link or d_j n_j = 0.
Expr link_weight(const System& system, const Diffusion& group) {
  const int slots = system.environment().slots;
  const auto tiers = link_tiers(system);
  Rewriter at_other_end([&](const Expr& e) {
    const bool is_local = e.op() == Op::symbol && tiers[e.slot()] == Tier::local;
    return is_local ? std::optional(Expr::symbol(slots + e.slot())) : std::nullopt;
  });
  const Expr &d = group.local_diffusivity(), own = d * group.local_density(), other = at_other_end(own);
  const Expr geometry = Expr::symbol(2 * slots);
  const Expr weight = geometry * (2.0 * d * other / (own + other));
  return Expr::make(Op::select, {Expr::make(Op::both, {geometry, other}), weight, 0.0});
}

std::vector<Tier> link_tiers(const System& system) {
  std::vector<Tier> tiers = tiers_of(system.model());
  tiers.resize(system.environment().slots);
  tiers.resize(2 * system.environment().slots + 1, Tier::local);
  return tiers;
}

std::vector<double> evaluate_on_links(const System& system, const Tape& tape, double time) {
  const Domain& domain = system.domain();
  const Links& links = domain.links;
  const auto by_link = [&](const auto& value) {
    std::vector<double> values(links.to.size());
    for (int i = 0; i < domain.size(); ++i) {
      for (int l = links.first[i]; l < links.first[i + 1]; ++l) values[l] = value(i, l);
    }
    return values;
  };
  std::vector<Column> columns = system.environment().columns(system.moment(time));
  const std::size_t slots = columns.size();
  const auto tiers = link_tiers(system);
  const Halo halo(domain.comm, domain.size(), domain.ghosts);
  std::vector<std::vector<double>> held(2 * slots + 1);
  for (std::size_t slot = 0; slot < slots; ++slot) {
    if (tiers[slot] != Tier::local || !(tape.reads(slot) || tape.reads(slots + slot))) continue;
    const auto by_cell = halo.extended({columns[slot].cells, static_cast<std::size_t>(domain.size())});
    held[slot] = by_link([&](int i, int) { return by_cell[i]; });
    held[slots + slot] = by_link([&](int, int l) { return by_cell[links.to[l]]; });
  }
  held.back() = by_link([&](int i, int l) { return links.conductance[l] / domain.volume[i]; });
  columns.resize(held.size());
  for (std::size_t slot = 0; slot < held.size(); ++slot) columns[slot].cells = held[slot].data();
  return tape.results(columns, links.to.size());
}

}  // namespace resfront
