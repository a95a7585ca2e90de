#include "models/analysis/dispersion.hpp"

#include <cmath>
#include <numbers>

namespace resfront {
namespace {

using Wide = long double;
using WideMatrix = Eigen::Matrix<Wide, Eigen::Dynamic, Eigen::Dynamic>;

/// By Gauss-Jordan elimination; infinite if `a` is singular.
Wide trace_of_inverse(WideMatrix a) {
  WideMatrix inverse = WideMatrix::Identity(a.rows(), a.cols());
  for (Eigen::Index k = 0; k < a.rows(); ++k) {
    Eigen::Index row = 0;
    if (a.col(k).tail(a.rows() - k).cwiseAbs().maxCoeff(&row) == 0) return infinity;
    a.row(k).swap(a.row(k + row));
    inverse.row(k).swap(inverse.row(k + row));
    for (Eigen::Index i = 0; i < a.rows(); ++i) {
      if (i == k) continue;
      const Wide factor = a(i, k) / a(k, k);
      a.row(i) -= factor * a.row(k);
      inverse.row(i) -= factor * inverse.row(k);
    }
  }
  return (inverse.diagonal().array() / a.diagonal().array()).sum();
}

/// σ(λ). Near the invasion threshold σ is far smaller than the entries of A, and QR leaves it few digits. Newton's
/// method on the determinant, in extended precision, restores them.
Wide growth_at(const LeadingEdge& edge, Wide decay) {
  WideMatrix a = edge.growth.cast<Wide>();
  a.diagonal() += decay * decay * edge.diffusion.cast<Wide>();
  const auto leading = eigenvalues(a.cast<double>()).front();
  Wide sigma = leading.real();
  for (int k = 0; k < 3 && leading.imag() == 0; ++k) {
    const Wide step = 1 / trace_of_inverse(a - sigma * WideMatrix::Identity(a.rows(), a.cols()));
    if (std::abs(step) < 1e-8 * a.diagonal().cwiseAbs().maxCoeff()) sigma += step;
  }
  return sigma;
}

}  // namespace

double LeadingEdge::growth_rate() const {
  const auto sigma = static_cast<double>(growth_at(*this, 0));
  return std::abs(sigma) < 1e-14 * growth.diagonal().cwiseAbs().minCoeff() ? 0 : sigma;
}

LeadingEdge leading_edge(const Ode& ode, const Vector& resident, int invader) {
  const auto& own = ode.model().strains[invader].compartments;
  return {ode.jacobian(resident)(own, own), ode.diffusion()(own)};
}

std::optional<LinearFront> linear_front(const LeadingEdge& edge) {
  const double growth = edge.growth_rate(), diffusion = edge.diffusion.maxCoeff();
  if (!(growth > 0 && diffusion > 0)) return std::nullopt;
  const auto speed_at = [&](Wide log_decay) { return growth_at(edge, std::exp(log_decay)) / std::exp(log_decay); };

  // Walk downhill in ln λ from Fisher's value until the minimum is bracketed, then narrow it by golden sections.
  Wide at = std::log(growth / diffusion) / 2;
  const Wide stride = speed_at(at + 1) < speed_at(at) ? 1 : -1;
  for (int k = 0; k < 60 && speed_at(at + stride) < speed_at(at); ++k) at += stride;
  Wide low = at - 1, high = at + 1, least = speed_at(at);
  while (high - low > 1e-4) {
    const Wide trial = at + (2 - std::numbers::phi) * (high - at > at - low ? high - at : low - at),
               speed = speed_at(trial);
    if (speed < least) {
      (trial > at ? low : high) = at;
      at = trial;
      least = speed;
    } else {
      (trial > at ? high : low) = trial;
    }
  }
  // A flat minimum fixes λ to half the digits; Newton steps on differences give the rest.
  const auto bend = [&](Wide h) { return (speed_at(at + h) - 2 * speed_at(at) + speed_at(at - h)) / (h * h); };
  const Wide curvature = bend(1e-3);
  for (int k = 0; k < 2; ++k) {
    const Wide step = (speed_at(at + 1e-5) - speed_at(at - 1e-5)) / 2e-5 / curvature;
    if (std::abs(step) < 1e-3) at -= step;
  }
  const Wide decay = std::exp(at);
  return LinearFront{static_cast<double>(speed_at(at)), static_cast<double>(decay),
                     static_cast<double>(curvature / decay / 2)};
}

// At the minimum λ may be held fixed: dv = vᵀ(dA + λ² dD) w / λ, with the eigenvectors of σ.
double speed_along(const Ode& ode, const Vector& resident, int invader, const LinearFront& front,
                   const Direction& direction) {
  const auto& own = ode.model().strains[invader].compartments;
  const double square = front.decay * front.decay;
  Matrix a = ode.jacobian(resident)(own, own), change = ode.jacobian_along(resident, direction)(own, own);
  a.diagonal() += square * ode.diffusion()(own);
  change.diagonal() += square * ode.attributes_along(direction)(own, 0);
  const auto [left, right] = eigenvectors(a, front.speed * front.decay);
  return left.dot(change * right) / front.decay;
}

}  // namespace resfront
