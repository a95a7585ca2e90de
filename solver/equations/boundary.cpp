#include "solver/equations/boundary.hpp"

#include <algorithm>
#include <map>

namespace resfront {

Boundary::Boundary(const Model& model, const Environment& environment, const DiffusionGroup& group,
                   std::span<const BoundaryCondition> conditions)
    : environment_(environment) {
  const Expr d = model.expand(group.diffusion), density = model.expand(group.density);
  const Expr n = model.dependence(density).space ? density : 1.0;
  const auto slope_of = [&](int slot) {
    return model.symbols[slot].role == Symbol::Role::clock ? Expr::symbol(environment.slots + slot) : 0.0;
  };
  std::map<std::pair<int, int>, std::size_t> first_on;
  for (const BoundaryCondition& condition : conditions) {
    if (d.is(0) || std::ranges::count(group.fields, condition.field) == 0) continue;
    const Expr value = model.expand(condition.value), transfer = model.expand(condition.transfer.value_or(0.0));
    for (const Expr& part : {value, transfer, d, n}) moves_ = moves_ || model.dependence(part).time;
    sides_.push_back({!condition.transfer, Tape(std::vector{d, n}),
                      Tape(std::vector{value, derivative(value, slope_of), transfer, n})});
    for (const BoundaryFace& face : environment.domain->faces) {
      if (face.side != condition.side) continue;
      sides_.back().faces.push_back(&face);
      first_alike_.push_back(first_on.try_emplace({condition.field, face.cell}, terms_.size()).first->second);
      terms_.push_back({condition.field, face.cell});
    }
  }
  set_terms({});
}

void Boundary::update(Moment moment) {
  if (moves_) set_terms(moment);
}

void Boundary::set_terms(Moment moment) {
  if (terms_.empty()) return;
  std::vector<Column> columns = environment_.columns(moment);
  for (const double slope : environment_.slopes(moment)) columns.push_back({nullptr, slope});
  BoundaryTerm* next = terms_.data();
  for (const Side& side : sides_) set_terms(side, columns, std::exchange(next, next + side.faces.size()));
}

void Boundary::set_terms(const Side& side, std::vector<Column> columns, BoundaryTerm* terms) const {
  const std::size_t count = side.faces.size(), x_slot = environment_.fields + 1, y_slot = x_slot + 1;
  std::vector<std::vector<double>> along_side(columns.size());
  for (std::size_t slot = 0; slot < columns.size(); ++slot) {
    if (columns[slot].cells == nullptr || !(side.at_cell.reads(slot) || side.at_face.reads(slot))) continue;
    for (const BoundaryFace* face : side.faces) along_side[slot].push_back(columns[slot].cells[face->cell]);
    columns[slot].cells = along_side[slot].data();
  }
  const auto inner = side.at_cell.results(columns, count);
  for (std::size_t k = 0; k < along_side[x_slot].size(); ++k) along_side[x_slot][k] = side.faces[k]->at.x;
  for (std::size_t k = 0; k < along_side[y_slot].size(); ++k) along_side[y_slot][k] = side.faces[k]->at.y;
  const auto outer = side.at_face.results(columns, count);

  for (std::size_t k = 0; k < count; ++k) {
    const BoundaryFace& face = *side.faces[k];
    // A stage past the end of a falling series may find these below zero.
    const double d = std::max(inner[k], 0.0), transfer = std::max(outer[2 * count + k], 0.0);
    const double inner_n = inner[count + k], outer_n = outer[3 * count + k];
    // The half cell and the boundary are resistances in series.
    const double resistance = (face.distance > 0 ? face.distance / d : 0) + (side.is_fixed ? 0 : 1 / transfer);
    terms[k].rate = face.length / (environment_.domain->volume[face.cell] * resistance) *
                    (inner_n > 0 && resistance > 0 ? outer_n / inner_n : 1);
    terms[k].value = outer[k];
    terms[k].value_change = outer[count + k];
  }
}

double Boundary::greatest_sum(const std::function<double(int)>& base) const {
  std::vector<double> sums(terms_.size());
  double greatest = 0;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    if (terms_[k].rate < infinity) sums[first_alike_[k]] += terms_[k].rate;
    greatest = std::max(greatest, base(terms_[k].cell) + sums[first_alike_[k]]);
  }
  return greatest;
}

}  // namespace resfront
