// Bounded nonlinear least squares on one rank, by PETSc TAO's trust-region Newton method with the Gauss-Newton Hessian.
#pragma once

#include <functional>

#include "formats/document.hpp"
#include "models/analysis/linear_algebra.hpp"

namespace resfront {

/// Nothing where the model cannot be solved.
using Residuals = std::optional<Vector>;

struct LeastSquares {
  /// At several points, which may be solved side by side.
  std::function<std::vector<Residuals>(const std::vector<Vector>&)> residuals{};
  std::vector<Range> bounds{};
  double data_size = 1;  ///< the sum of squares of the data, against which a residual is small
};

struct Optimum {
  Vector x{};
  Vector residuals{};
  Matrix jacobian{};
  bool has_converged = false;
};

/// Nothing if the model cannot be solved at the start.
std::optional<Optimum> minimise(const LeastSquares& problem, Vector start);

struct Uncertainty {
  Vector standard_errors{};  ///< NaN for an unknown that the data do not determine
  Matrix correlation{};
  std::vector<int> undetermined{};
};

/// From the linearised model, for independent errors of one variance.
Uncertainty uncertainty_of(const Optimum& optimum);

}  // namespace resfront
