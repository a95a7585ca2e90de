#include "solver/equations/diffusion.hpp"

#include <algorithm>
#include <numeric>

#include "core/collective.hpp"
#include "models/kernel/tiers.hpp"

namespace resfront {

namespace {

struct Parts {
  Expr uniform = 1.0, local = 1.0;
  bool moves = false;  ///< the local one, from stage to stage
};

/// A map times a season comes apart, so that the weights stand still. Neither part is negative, though a stage past
/// the end of a falling series may find the value so, and a positive product may have two negative factors.
Parts parts_of(const Model& model, const Expr& value) {
  const Expr expr = model.expand(value), clipped = Expr::make(Op::max, {expr, 0.0});
  const Dependence on = model.dependence(expr);
  if (!on.space) return {.uniform = clipped};
  if (!on.time) return {.local = clipped};
  const auto [uniform, local, moving] = factors_of(expr, tiers_of(model));
  if (!moving.is(1)) return {.local = clipped, .moves = true};
  return {Expr::make(Op::abs, {uniform}), Expr::make(Op::abs, {local})};
}

}  // namespace

Diffusion::Diffusion(const Model& model, const Environment& environment, const DiffusionGroup& group,
                     std::span<const BoundaryCondition> conditions)
    : environment_(environment),
      domain_(*environment.domain),
      fields_(group.fields),
      boundary_(model, environment, group, conditions),
      is_active_(domain_.dimension > 0 && !model.expand(group.diffusion).is(0)) {
  if (!is_active_) return;
  const Parts d = parts_of(model, group.diffusion), n = parts_of(model, group.density);
  diffusivity_ = d.local;
  density_ = n.local;
  varies_ = !d.local.is(1) || !n.local.is(1);
  factor_moves_ = model.dependence(d.uniform).time;
  weights_move_ = d.moves || n.moves;
  factor_tape_ = Tape(std::vector{d.uniform});
  cell_tape_ = Tape(std::vector{d.local, n.local});
  reads_slices_ = std::ranges::any_of(environment.changing_maps,
                                      [&](const ChangingMap& map) { return cell_tape_.reads(map.earlier_slot()); });
  if (varies_) halo_.emplace(domain_.comm, domain_.size(), domain_.ghosts);

  factor_tape_.evaluate(environment.symbols({}), &factor_);
  set_weights({});
  fixed_bound_ = present_bound();
}

void Diffusion::update_factor_and_boundary(Moment moment) {
  if (factor_moves_) factor_tape_.evaluate(environment_.symbols(moment), &factor_);
  boundary_.update(moment);
}

void Diffusion::update(Moment moment) {
  update_factor_and_boundary(moment);
  if (weights_move_) set_weights(moment);
}

void Diffusion::renew_weights(Moment moment) {
  if (!reads_slices_) return;
  set_weights(moment);
  fixed_bound_ = present_bound();
}

void Diffusion::set_weights(Moment moment) {
  const std::size_t cells = domain_.size();
  std::vector<double> d, n;
  if (varies_) {
    const auto both = cell_tape_.results(environment_.columns(moment), cells);
    d = halo_->extended(std::span(both).first(cells));
    n = halo_->extended(std::span(both).last(cells));
  }
  const Links& links = domain_.links;
  weights_.resize(links.to.size());
  greatest_row_ = 0;
  for (int i = 0; i < domain_.size(); ++i) {
    for (int l = links.first[i]; l < links.first[i + 1]; ++l) {
      weights_[l] = links.conductance[l] / domain_.volume[i];
      if (const int j = links.to[l]; varies_)
        weights_[l] *= d[j] * n[j] == 0 ? 0 : 2 * d[i] * (d[j] * n[j]) / (d[i] * n[i] + d[j] * n[j]);
    }
    greatest_row_ = std::max(greatest_row_, row_sum(i));
  }
  greatest_row_ = reduce(domain_.comm, greatest_row_, MPI_MAX);
}

double Diffusion::row_sum(int cell) const {
  const std::vector<int>& first = domain_.links.first;
  return std::accumulate(weights_.begin() + first[cell], weights_.begin() + first[cell + 1], 0.0);
}

// A row's disc reaches to twice its weights, plus its boundary rates, which lie on the diagonal alone.
double Diffusion::present_bound() const {
  const double inside = 2 * factor_ * greatest_row_;
  if (!boundary_.has_conditions()) return inside;
  const double at_sides = boundary_.greatest_sum([&](int cell) { return 2 * factor_ * row_sum(cell); });
  return std::max(inside, reduce(domain_.comm, at_sides, MPI_MAX));
}

double Diffusion::spectral_bound(double from, double to, double within) {
  if (!factor_moves_ && !weights_move_ && !boundary_.moves()) return fixed_bound_;
  if (weights_move_ && to > from) return bound_on_lattice(from, to, within);
  double bound = 0;
  for (const double time : {from, (from + to) / 2, to}) {
    update({time, within});
    bound = std::max(bound, present_bound());
  }
  return bound;
}

// A sample of moving weights costs as much as several steps. At multiples of a power of two, those steps share it.
double Diffusion::bound_on_lattice(double from, double to, double within) {
  const double spacing = std::exp2(std::floor(std::log2((to - from) / 2)));
  const double first = std::floor(from / spacing) * spacing;
  std::erase_if(sampled_bounds_,
                [&](const auto& entry) { return entry.first.first != within || entry.first.second < first; });
  double bound = 0;
  for (int k = 0; k <= static_cast<int>(std::ceil((to - first) / spacing)); ++k) {
    const double time = first + k * spacing;
    if (!sampled_bounds_.contains({within, time})) {
      update({time, within});
      sampled_bounds_[{within, time}] = present_bound();
    }
    bound = std::max(bound, sampled_bounds_[{within, time}]);
  }
  return bound;
}

void Diffusion::add_to(const double* u, const double* ghosts, double* f) const {
  if (!is_active_) return;
  const std::size_t cells = domain_.size();
  const Links& links = domain_.links;
  for (const int k : fields_) {
    const double *own = u + k * cells, *others = ghosts + k * domain_.ghosts.size();
    for (std::size_t i = 0; i < cells; ++i) {
      double flux = 0;
      for (int l = links.first[i]; l < links.first[i + 1]; ++l) {
        const std::size_t j = links.to[l];
        flux += weights_[l] * ((j < cells ? own[j] : others[j - cells]) - own[i]);
      }
      f[k * cells + i] += factor_ * flux;
    }
  }
  for (const BoundaryTerm& term : boundary_.terms()) {
    const std::size_t at = term.field * cells + term.cell;
    if (term.rate < infinity) f[at] += term.rate * (term.value - u[at]);
  }
  for (const BoundaryTerm& term : boundary_.terms()) {
    if (term.rate == infinity) f[term.field * cells + term.cell] = term.value_change;
  }
}

}  // namespace resfront
