#include "inference/least_squares.hpp"

#include <petsctao.h>

#include "solver/time/state.hpp"

namespace resfront {
namespace {

/// Central differences, one-sided at a bound. The model is solved far more accurately than the step.
Matrix jacobian_at(const LeastSquares& problem, const Vector& x, const Vector& residuals, const Vector& scale) {
  std::vector<Vector> points;
  std::vector<Eigen::Index> columns;
  for (Eigen::Index k = 0; k < x.size(); ++k) {
    for (const double side : {1.0, -1.0}) {
      Vector moved = x;
      moved[k] += side * 1e-4 * std::max(std::abs(x[k]), 0.01 * scale[k]);
      if (!problem.bounds[k].contains(moved[k])) continue;
      points.push_back(moved);
      columns.push_back(k);
    }
  }
  const std::vector<Residuals> there = problem.residuals(points);
  Matrix jacobian = Matrix::Zero(residuals.size(), x.size());
  Vector widths = Vector::Zero(x.size());
  for (std::size_t p = 0; p < points.size(); ++p) {
    if (!there[p]) continue;
    const Eigen::Index k = columns[p];
    const double step = points[p][k] - x[k];
    jacobian.col(k) += std::copysign(1.0, step) * (*there[p] - residuals);
    widths[k] += std::abs(step);
  }
  for (Eigen::Index k = 0; k < x.size(); ++k) {
    if (widths[k] > 0) jacobian.col(k) /= widths[k];
  }
  return jacobian;
}

/// One call of TAO, in unknowns divided by their starting sizes.
class Descent {
 public:
  Descent(const LeastSquares& problem, Optimum& best, Vector scale)
      : problem_(problem), best_(best), scale_(std::move(scale)) {}

  void run() {
    Vector lower = scale_, upper = scale_;
    for (Eigen::Index k = 0; k < scale_.size(); ++k) {
      lower[k] = std::max(problem_.bounds[k].min / scale_[k], PETSC_NINFINITY);
      upper[k] = std::min(problem_.bounds[k].max / scale_[k], PETSC_INFINITY);
    }
    const VecHandle z = to_vec(best_.x.cwiseQuotient(scale_)), low = to_vec(lower), high = to_vec(upper);
    const auto n = static_cast<PetscInt>(scale_.size());
    MatHandle hessian;
    check(MatCreateSeqAIJ(PETSC_COMM_SELF, n, n, n, nullptr, hessian.receive()));
    Handle<Tao, TaoDestroy> tao;
    check(TaoCreate(PETSC_COMM_SELF, tao.receive()));
    check(TaoSetType(tao, TAOBNTR));
    check(TaoSetSolution(tao, z));
    check(TaoSetVariableBounds(tao, low, high));
    check(TaoSetObjective(
        tao,
        [](Tao, Vec at, double* value, void* self) {
          return guarded([&] { *value = static_cast<Descent*>(self)->objective(at); });
        },
        this));
    check(TaoSetGradient(
        tao, nullptr,
        [](Tao, Vec at, Vec out, void* self) {
          return guarded([&] { static_cast<Descent*>(self)->gradient(at, out); });
        },
        this));
    check(TaoSetHessian(
        tao, hessian, hessian,
        [](Tao, Vec at, Mat out, Mat, void* self) {
          return guarded([&] { static_cast<Descent*>(self)->hessian(at, out); });
        },
        this));
    check(TaoSetTolerances(tao, 1e-13, 1e-7, 0));
    check(TaoSetMaximumIterations(tao, 25));
    check_options(TaoSetFromOptions(tao));
    check(TaoSolve(tao));
  }

 private:
  static VecHandle to_vec(const Vector& values) {
    VecHandle vec;
    check(VecCreateSeq(PETSC_COMM_SELF, static_cast<PetscInt>(values.size()), vec.receive()));
    assign(vec, values);
    return vec;
  }

  static void assign(Vec vec, const Vector& values) {
    double* array = nullptr;
    check(VecGetArrayWrite(vec, &array));
    std::copy(values.begin(), values.end(), array);
    check(VecRestoreArrayWrite(vec, &array));
  }

  void move_to(Vec z) {
    const double* array = nullptr;
    check(VecGetArrayRead(z, &array));
    Vector x = Eigen::Map<const Vector>(array, scale_.size()).cwiseProduct(scale_);
    check(VecRestoreArrayRead(z, &array));
    for (Eigen::Index k = 0; k < x.size(); ++k) x[k] = std::clamp(x[k], problem_.bounds[k].min, problem_.bounds[k].max);
    if (here_.x.size() > 0 && x == here_.x) return;
    const Residuals residuals = problem_.residuals({x}).front();
    is_solved_ = residuals.has_value();
    here_ = {x, residuals.value_or(Vector::Constant(best_.residuals.size(), 1e6 * std::sqrt(problem_.data_size)))};
    if (here_.residuals.squaredNorm() < best_.residuals.squaredNorm()) best_ = here_;
  }

  Matrix scaled_jacobian(Vec z) {
    move_to(z);
    if (!is_solved_) return Matrix::Zero(here_.residuals.size(), scale_.size());
    if (here_.jacobian.size() == 0) here_.jacobian = jacobian_at(problem_, here_.x, here_.residuals, scale_);
    return here_.jacobian * scale_.asDiagonal();
  }

  double objective(Vec z) {
    move_to(z);
    return here_.residuals.squaredNorm() / 2 / problem_.data_size;
  }

  void gradient(Vec z, Vec out) {
    const Matrix jacobian = scaled_jacobian(z);
    assign(out, jacobian.transpose() * here_.residuals / problem_.data_size);
  }

  void hessian(Vec z, Mat out) {
    const Matrix jacobian = scaled_jacobian(z), normal = jacobian.transpose() * jacobian / problem_.data_size;
    for (PetscInt i = 0; i < normal.rows(); ++i) {
      // A trace of damping keeps unknowns that the data cannot tell apart from wandering.
      for (PetscInt j = 0; j < normal.cols(); ++j)
        check(MatSetValue(out, i, j, normal(i, j) * (i == j ? 1 + 1e-10 : 1), INSERT_VALUES));
    }
    check(MatAssemblyBegin(out, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(out, MAT_FINAL_ASSEMBLY));
  }

  const LeastSquares& problem_;
  Optimum& best_;
  Vector scale_;
  Optimum here_;
  bool is_solved_ = false;
};

/// Whether no unknown that is free to move could by itself lower the sum of squares noticeably.
bool is_stationary(const LeastSquares& problem, const Optimum& at) {
  for (Eigen::Index k = 0; k < at.x.size(); ++k) {
    const double slope = at.jacobian.col(k).dot(at.residuals);
    if (at.x[k] == (slope > 0 ? problem.bounds[k].min : problem.bounds[k].max)) continue;
    if (std::abs(slope) >
        at.jacobian.col(k).norm() * (1e-4 * at.residuals.norm() + 1e-8 * std::sqrt(problem.data_size)))
      return false;
  }
  return true;
}

}  // namespace

std::optional<Optimum> minimise(const LeastSquares& problem, Vector start) {
  const Residuals residuals = problem.residuals({start}).front();
  if (!residuals) return std::nullopt;
  Optimum best{std::move(start), *residuals};
  Vector scale = Vector::Ones(best.x.size());
  for (int round = 0; round < 8 && !best.has_converged; ++round) {
    scale = (best.x.array() != 0).select(best.x.cwiseAbs(), scale);
    const double before = best.residuals.squaredNorm();
    Descent(problem, best, scale).run();
    best.jacobian = jacobian_at(problem, best.x, best.residuals, scale);
    best.has_converged = is_stationary(problem, best);
    if (best.residuals.squaredNorm() >= before) break;
  }
  return best;
}

Uncertainty uncertainty_of(const Optimum& optimum) {
  const Eigen::Index n = optimum.x.size(), freedom = optimum.residuals.size() - n;
  // A column that is only the noise of differences must not be scaled up to look like information.
  const Vector effects = optimum.jacobian.colwise().norm().transpose().cwiseProduct(optimum.x.cwiseAbs());
  Vector weights = optimum.jacobian.colwise().norm().cwiseInverse();
  for (Eigen::Index k = 0; k < n; ++k) {
    if (!std::isfinite(weights[k]) || (optimum.x[k] != 0 && effects[k] < 1e-7 * effects.maxCoeff())) weights[k] = 0;
  }
  const auto [values, directions] = singular_values(optimum.jacobian * weights.asDiagonal());
  const auto rank = (values.array() > 1e-5 * values[0]).count();
  const Matrix root = weights.asDiagonal() * directions.leftCols(rank) * values.head(rank).cwiseInverse().asDiagonal();
  const Matrix covariance = root * root.transpose();
  const Vector spread = covariance.diagonal().cwiseSqrt();

  Uncertainty uncertainty{spread * (freedom > 0 ? optimum.residuals.norm() / std::sqrt(freedom) : undefined),
                          covariance.cwiseQuotient(spread * spread.transpose())};
  for (int k = 0; k < n; ++k) {
    if (directions.row(k).tail(n - rank).norm() < 1e-3) continue;
    uncertainty.undetermined.push_back(k);
    uncertainty.standard_errors[k] = undefined;
  }
  return uncertainty;
}

}  // namespace resfront
