#include "models/analysis/subspace.hpp"

#include "core/random.hpp"

namespace resfront {
namespace {

/// Reduces `rows` to echelon form, dropping dependent ones, and returns each one's pivot among `columns`.
std::vector<int> eliminate(Matrix& rows, const std::vector<int>& columns) {
  std::vector<int> pivots;
  for (Eigen::Index r = 0; r < rows.rows() && !columns.empty(); ++r) {
    Eigen::Index row = 0, column = 0;
    const Matrix rest = rows(Eigen::seq(r, Eigen::last), columns);
    if (rest.cwiseAbs().maxCoeff(&row, &column) < 1e-9) break;
    rows.row(r).swap(rows.row(r + row));
    rows.row(r) /= rest(row, column);
    for (Eigen::Index other = 0; other < rows.rows(); ++other) {
      if (other != r) rows.row(other) -= Eigen::RowVectorXd(rows(other, columns[column]) * rows.row(r));
    }
    pivots.push_back(static_cast<int>(column));
  }
  // The coefficients of a total are small integers as a rule; rounding noise on them would shift equilibria.
  const auto tidy = [](double c) { return std::abs(c - std::round(c)) < 1e-9 ? std::round(c) : c; };
  rows = Matrix(rows.topRows(static_cast<Eigen::Index>(pivots.size())).unaryExpr(tidy));
  return pivots;
}

Vector solve_regular_or_not(const Matrix& a, const Vector& b) {
  const auto regular = solve(a, b);
  return regular ? Vector(*regular) : solve_least_norm(a, b);
}

}  // namespace

Invariants::Invariants(const Ode& ode) {
  const int n = ode.size();
  Random random(1);
  Matrix samples = Matrix::Zero(3 * n + 10, n);
  for (Eigen::Index s = 0; s < samples.rows(); ++s) {
    const Vector f = ode.rates(ode.scale().unaryExpr([&](double size) { return size * random.log_uniform(0.01, 1); }));
    if (f.allFinite()) samples.row(s) = f;
  }
  const Vector weights = samples.colwise().norm().unaryExpr([](double norm) { return norm > 0 ? 1 / norm : 1.0; });
  totals = (weights.asDiagonal() * null_space(samples * weights.asDiagonal(), 1e-12)).transpose();
  totals.rowwise().normalize();
  std::vector<int> all(n);
  for (int k = 0; k < n; ++k) all[k] = k;
  eliminate(totals, all);

  const auto is_read = ode.model().reachable_from(ode.model().rates());
  for (const int k : all) {
    if (is_read[k] || !totals.col(k).isZero()) dynamic.push_back(k);
  }
}

Spectrum Invariants::spectrum(const Matrix& jacobian, const std::vector<int>& among) const {
  const Matrix block = jacobian(among, among);
  if (totals.rows() == 0) return eigenvalues(block);
  const Matrix basis = null_space(totals(Eigen::all, among), 1e-9);
  return eigenvalues(basis.transpose() * block * basis);
}

Subspace::Subspace(const Ode& ode, const Invariants& invariants, const StrainSet& present)
    : ode_(ode), dynamic_(invariants.dynamic), totals_(invariants.totals) {
  for (const int k : dynamic_) {
    const int strain = ode.model().compartments[k].strain;
    if (strain < 0 || present[strain]) unknowns_.push_back(k);
  }
  replaced_ = eliminate(totals_, unknowns_);
}

Vector Subspace::equations(const Vector& rates, const Vector& excess) const {
  Vector rows = rates(unknowns_);
  rows(replaced_) = totals_ * excess;
  return rows;
}

Matrix Subspace::linearised(const Matrix& jacobian) const {
  Matrix rows = jacobian(unknowns_, unknowns_);
  rows(replaced_, Eigen::all) = totals_(Eigen::all, unknowns_);
  return rows;
}

bool Subspace::is_equilibrium(const Vector& u) const {
  const Vector rates = ode_.rates(u);
  const Vector turnover =
      ode_.jacobian(u).unaryExpr([](double j) { return std::isfinite(j) ? std::abs(j) : 0; }) * u.cwiseAbs();
  return u.allFinite() && (rates(dynamic_).array().abs() <= 1e-10 * turnover(dynamic_).array()).all();
}

std::optional<Vector> Subspace::solve_from(Vector u, const Vector& reference) const {
  for (int iteration = 0; iteration < 80 && u.allFinite(); ++iteration) {
    const Vector step = solve_regular_or_not(linearised(ode_.jacobian(u)), -equations(ode_.rates(u), u - reference));
    bool converged = true;
    for (Eigen::Index i = 0; i < step.size(); ++i) {
      const int k = unknowns_[i];
      const double negligible = 1e-14 * ode_.scale()[k];
      converged = converged && std::abs(step[i]) <= 1e-10 * std::abs(u[k]) + negligible;
      u[k] = ode_.model().compartments[k].is_signed ? u[k] + step[i] : std::max(u[k] + step[i], u[k] / 10);
      if (std::abs(u[k]) < 10 * negligible) u[k] = 0;
    }
    if (converged) return is_equilibrium(u) ? std::optional(u) : std::nullopt;
  }
  return std::nullopt;
}

std::optional<Vector> Subspace::settle_from(Vector u, const Vector& reference) const {
  const Eigen::ArrayXd scale = ode_.scale()(unknowns_);
  const Matrix identity = Matrix::Identity(scale.size(), scale.size());
  const double fastest = spectral_radius(ode_.jacobian(u));
  const double first_step = fastest > 0 ? 0.1 / fastest : 1;
  double h = first_step;
  for (int iteration = 0; iteration < 3000 && h < 1e10 * first_step; ++iteration) {
    const auto step = solve(identity / h - ode_.jacobian(u)(unknowns_, unknowns_), ode_.rates(u)(unknowns_));
    // A long implicit step would also come to rest on an unstable state, but only by a jump or a change of sign.
    bool follows = step && (step->array().abs() <= 0.5 * u(unknowns_).array().abs() + 0.01 * scale).all();
    for (Eigen::Index i = 0; follows && i < scale.size(); ++i) {
      follows = ode_.model().compartments[unknowns_[i]].is_signed || u[unknowns_[i]] + (*step)(i) >= -1e-14 * scale[i];
    }
    if (follows) u(unknowns_) += *step;
    if (!(u(unknowns_).array().abs() < 1e12 * scale).all()) return std::nullopt;
    h *= follows ? 1.5 : 0.4;
  }
  return solve_from(u, reference);
}

Vector Subspace::drift(const Vector& u, const Direction& direction, const Vector& reference_change) const {
  // Where equilibria form a continuum, as in a closed epidemic, the state moves with its reference.
  Vector change = Vector::Zero(u.size());
  change(unknowns_) = reference_change(unknowns_);
  const Matrix jacobian = ode_.jacobian(u);
  const Vector rates = ode_.rates_along(u, direction) + jacobian * change;
  change(unknowns_) -= solve_regular_or_not(linearised(jacobian), equations(rates, change - reference_change));
  return change;
}

}  // namespace resfront
