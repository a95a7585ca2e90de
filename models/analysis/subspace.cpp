#include "models/analysis/subspace.hpp"

#include <algorithm>

namespace resfront {
namespace {

/// Totals as rows of length 1, for compartments that are measured in their typical sizes.
Matrix scaled_totals(const Dynamics& dynamics, const Matrix& totals) {
  return (totals * dynamics.scale().asDiagonal()).rowwise().normalized();
}

struct Pivots {
  std::vector<int> rows{}, columns{};
};

/// Of Gaussian elimination with full pivoting: independent rows, and columns on which they are.
Pivots pivots_of(Matrix rows) {
  Pivots pivots;
  Eigen::Index row = 0, column = 0;
  while (rows.size() > 0 && rows.cwiseAbs().maxCoeff(&row, &column) > 1e-9) {
    pivots.rows.push_back(static_cast<int>(row));
    pivots.columns.push_back(static_cast<int>(column));
    rows -= Matrix(rows.col(column) * rows.row(row) / rows(row, column));
  }
  return pivots;
}

}  // namespace

Invariants::Invariants(const Dynamics& dynamics) : totals(dynamics.totals()) {
  const auto is_read = dynamics.model().reachable_from(dynamics.model().rates());
  for (int k = 0; k < dynamics.size(); ++k) {
    if (is_read[k] || !totals.col(k).isZero(0)) dynamic.push_back(k);
  }
}

Spectrum Invariants::spectrum(const Dynamics& dynamics, const Matrix& jacobian, const std::vector<int>& among) const {
  const Matrix block = dynamics.scaled(jacobian)(among, among);
  if (totals.rows() == 0) return eigenvalues(block);
  const Matrix basis = null_space(scaled_totals(dynamics, totals)(Eigen::all, among), 1e-9);
  return eigenvalues(basis.transpose() * block * basis);
}

Subspace::Subspace(const Dynamics& dynamics, const Invariants& invariants, const StrainSet& present)
    : dynamics_(dynamics), dynamic_(invariants.dynamic) {
  for (const int k : dynamic_) {
    if (std::ranges::all_of(dynamics.model().compartments[k].strains, [&](int strain) { return present[strain]; }))
      unknowns_.push_back(k);
  }
  const Pivots pivots = pivots_of(scaled_totals(dynamics, invariants.totals)(Eigen::all, unknowns_));
  totals_ = invariants.totals(pivots.rows, Eigen::all);
  replaced_ = pivots.columns;
}

Vector Subspace::solve_linearised(const Matrix& jacobian, const Vector& right) const {
  const Vector sizes = dynamics_.scale()(unknowns_);
  const Matrix rows = linearised(jacobian) * sizes.asDiagonal();
  const auto regular = solve(rows, right);
  return sizes.cwiseProduct(regular ? Vector(*regular) : solve_least_norm(rows, right));
}

bool Subspace::is_isolated(const Vector& u) const {
  const Vector sizes = dynamics_.scale()(unknowns_);
  return solve(linearised(dynamics_.jacobian(u)) * sizes.asDiagonal(), 0 * sizes).has_value();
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
  const Vector rates = dynamics_.rates(u);
  const Vector turnover =
      dynamics_.jacobian(u).unaryExpr([](double j) { return std::isfinite(j) ? std::abs(j) : 0; }) * u.cwiseAbs();
  return u.allFinite() && (rates(dynamic_).array().abs() <= 1e-10 * turnover(dynamic_).array()).all();
}

std::optional<Vector> Subspace::solve_from(Vector u, const Vector& reference) const {
  for (int iteration = 0; iteration < 80 && u.allFinite(); ++iteration) {
    const Vector step = solve_linearised(dynamics_.jacobian(u), -equations(dynamics_.rates(u), u - reference));
    bool converged = true;
    for (Eigen::Index i = 0; i < step.size(); ++i) {
      const int k = unknowns_[i];
      const double negligible = 1e-14 * dynamics_.scale()[k];
      converged = converged && std::abs(step[i]) <= 1e-10 * std::abs(u[k]) + negligible;
      u[k] = dynamics_.model().compartments[k].is_signed ? u[k] + step[i] : std::max(u[k] + step[i], u[k] / 10);
      if (std::abs(u[k]) < 10 * negligible) u[k] = 0;
    }
    if (converged) return is_equilibrium(u) ? std::optional(u) : std::nullopt;
  }
  return std::nullopt;
}

std::optional<Vector> Subspace::settle_from(Vector u, const Vector& reference) const {
  const Eigen::ArrayXd scale = dynamics_.scale()(unknowns_);
  const Matrix identity = Matrix::Identity(scale.size(), scale.size());
  const double fastest = spectral_radius(dynamics_.jacobian(u));
  const double first_step = fastest > 0 ? 0.1 / fastest : 1;
  double h = first_step;
  for (int iteration = 0; iteration < 3000 && h < 1e10 * first_step; ++iteration) {
    auto step = solve(identity / h - dynamics_.scaled(dynamics_.jacobian(u))(unknowns_, unknowns_),
                      Vector(dynamics_.rates(u)(unknowns_).array() / scale));
    if (step) step->array() *= scale;
    // A long implicit step would also come to rest on an unstable state, but only by a jump or a change of sign.
    bool follows = step && (step->array().abs() <= 0.5 * u(unknowns_).array().abs() + 0.01 * scale).all();
    for (Eigen::Index i = 0; follows && i < scale.size(); ++i) {
      follows =
          dynamics_.model().compartments[unknowns_[i]].is_signed || u[unknowns_[i]] + (*step)(i) >= -1e-14 * scale[i];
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
  const Matrix jacobian = dynamics_.jacobian(u);
  const Vector rates = dynamics_.rates_along(u, direction) + jacobian * change;
  change(unknowns_) -= solve_linearised(jacobian, equations(rates, change - reference_change));
  return change;
}

}  // namespace resfront
