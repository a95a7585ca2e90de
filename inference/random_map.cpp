#include "inference/random_map.hpp"

#include "core/limits.hpp"

namespace resfront {

// Cholesky's factorisation of the correlations, which takes next the cell that is least explained so far.
Matrix patterns_of_random_map(const Domain& domain, double length, const Origin& origin) {
  constexpr double unexplained_at_most = 0.04;
  const Eigen::Map<const Eigen::ArrayXd> x(domain.x.data(), domain.size()), y(domain.y.data(), domain.size());
  Vector unexplained = Vector::Ones(domain.size());
  Matrix patterns(domain.size(), 0);
  for (Eigen::Index cell = 0; unexplained.maxCoeff(&cell) > unexplained_at_most;) {
    if (patterns.cols() == limits::map_patterns) {
      reject(origin, "length = {} needs over the limit of {} patterns on this domain; make it longer", length,
             limits::map_patterns);
    }
    const Vector correlations = (((x - x[cell]).square() + (y - y[cell]).square()) / (-2 * length * length)).exp();
    const Vector pattern = (correlations - patterns * patterns.row(cell).transpose()) / std::sqrt(unexplained[cell]);
    unexplained -= pattern.cwiseAbs2();
    patterns.conservativeResize(Eigen::NoChange, patterns.cols() + 1);
    patterns.rightCols(1) = pattern;
  }
  patterns.rowwise().normalize();
  return patterns;
}

}  // namespace resfront
