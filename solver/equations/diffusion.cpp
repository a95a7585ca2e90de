#include "solver/equations/diffusion.hpp"

#include <algorithm>

#include "core/collective.hpp"

namespace resfront {

Diffusion::Diffusion(const Model& model, const Environment& environment, const DiffusionGroup& group,
                     std::span<const BoundaryCondition> conditions)
    : environment_(environment),
      domain_(*environment.domain),
      fields_(group.fields),
      diffusivity_(model.expand(group.diffusion)),
      density_(model.expand(group.density)),
      is_active_(domain_.dimension > 0 && !diffusivity_.is(0)) {
  if (!is_active_) {
    factor_ = 0;
    return;
  }
  const Dependence d = model.dependence(diffusivity_), n = model.dependence(density_);
  if (!n.space) density_ = 1.0;
  varies_ = d.space || n.space;
  weights_move_ = (d.space && d.time) || (n.space && n.time);
  moves_ = weights_move_ || d.time;
  factor_tape_ = Tape(std::vector{d.space ? 1.0 : diffusivity_});
  cell_tape_ = Tape(std::vector{d.space ? diffusivity_ : 1.0, density_});
  if (varies_) halo_.emplace(domain_.comm, domain_.size(), domain_.ghosts);

  for (const BoundaryCondition& condition : conditions) {
    if (std::ranges::count(fields_, condition.field) == 0) continue;
    const Expr value = model.expand(condition.value), transfer = model.expand(condition.transfer.value_or(0.0));
    moves_ = moves_ || model.dependence(value).time || model.dependence(transfer).time;
    conditions_.push_back(
        {condition.side, condition.field, !condition.transfer,
         Tape(std::vector{value, derivative(value, model.time_slot()), transfer, diffusivity_, density_})});
  }
  factor_tape_.evaluate(environment.symbols({}), &factor_);
  set_weights({});
  set_boundary({});
}

void Diffusion::update(Moment moment) {
  if (!moves_) return;
  factor_tape_.evaluate(environment_.symbols(moment), &factor_);
  factor_ = std::max(factor_, 0.0);  // a stage past the end of a falling time series
  if (weights_move_) set_weights(moment);
  set_boundary(moment);
}

void Diffusion::set_weights(Moment moment) {
  const std::size_t cells = domain_.size();
  std::vector<double> d, n;
  if (varies_) {
    std::vector<double> both(2 * cells);
    cell_tape_.evaluate(environment_.columns(moment), cells, both.data());
    for (double& value : both) value = std::max(value, 0.0);
    d = halo_->extended(std::span(both).first(cells));
    n = halo_->extended(std::span(both).last(cells));
  }
  const Links& links = domain_.links;
  weights_.resize(links.to.size());
  greatest_row_ = 0;
  for (std::size_t i = 0; i < cells; ++i) {
    double row = 0;
    for (int l = links.first[i]; l < links.first[i + 1]; ++l) {
      weights_[l] = links.conductance[l] / domain_.volume[i];
      if (const int j = links.to[l]; varies_)
        weights_[l] *= d[j] * n[j] == 0 ? 0 : 2 * d[i] * (d[j] * n[j]) / (d[i] * n[i] + d[j] * n[j]);
      row += weights_[l];
    }
    greatest_row_ = std::max(greatest_row_, row);
  }
  greatest_row_ = reduce(domain_.comm, greatest_row_, MPI_MAX);
}

void Diffusion::set_boundary(Moment moment) {
  if (conditions_.empty()) return;
  boundary_.clear();
  double greatest = 0;
  for (const Condition& condition : conditions_) {
    for (const BoundaryFace& face : domain_.faces) {
      if (face.side != condition.side) continue;
      auto symbols = environment_.symbols(moment, face.cell);
      std::array<double, 5> at_cell{}, at_face{};
      condition.tape.evaluate(symbols, at_cell.data());
      symbols[environment_.fields + 1] = face.at.x;
      symbols[environment_.fields + 2] = face.at.y;
      condition.tape.evaluate(symbols, at_face.data());
      const auto [value, change, transfer, d, n] = at_face;
      // The half cell and the boundary are resistances in series.
      const double resistance =
          (face.distance > 0 ? face.distance / at_cell[3] : 0) + (condition.is_fixed ? 0 : 1 / std::max(transfer, 0.0));
      const double rate = face.length / (domain_.volume[face.cell] * resistance) *
                          (at_cell[4] > 0 && resistance > 0 ? n / at_cell[4] : 1);
      boundary_.push_back({condition.field, face.cell, rate, value, change});
      if (rate < infinity) greatest = std::max(greatest, rate);
    }
  }
  greatest_boundary_rate_ =
      reduce(domain_.comm, 2 * domain_.dimension * greatest, MPI_MAX);  // a cell may have several faces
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
  for (const BoundaryTerm& term : boundary_) {
    const std::size_t at = term.field * cells + term.cell;
    if (term.rate < infinity) f[at] += term.rate * (term.value - u[at]);
  }
  for (const BoundaryTerm& term : boundary_) {
    if (term.rate == infinity) f[term.field * cells + term.cell] = term.value_change;
  }
}

}  // namespace resfront
