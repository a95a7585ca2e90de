#include "models/analysis/reproduction.hpp"

#include <algorithm>

namespace resfront {

// F holds the new infections and V = F - J all other movements of the infected, both at the disease-free state.
std::optional<NextGeneration> next_generation(const Ode& ode, const Vector& disease_free, int strain) {
  const Model& model = ode.model();
  const auto belongs = [&](int k) {
    return model.compartments[k].strain >= 0 && (strain < 0 || model.compartments[k].strain == strain);
  };
  if (std::ranges::none_of(model.flows, [&](const Flow& flow) { return flow.new_infection && belongs(flow.to); })) {
    return std::nullopt;
  }
  NextGeneration next;
  for (int k = 0; k < model.size(); ++k) {
    if (belongs(k)) next.infected.push_back(k);
  }
  const Matrix f = ode.new_infections(disease_free)(next.infected, next.infected);
  const Matrix v = f - ode.jacobian(disease_free)(next.infected, next.infected);
  const auto residence = solve(v, Matrix::Identity(v.rows(), v.cols()));
  if (!residence || !(eigenvalues(v).back().real() > 0)) return std::nullopt;
  next.residence = *residence;
  next.matrix = f * next.residence;
  next.r0 = spectral_radius(next.matrix);
  return next;
}

// dK = (dF - K dV) V⁻¹, and dR0 = vᵀ dK w with the left and right eigenvectors of R0.
double NextGeneration::r0_along(const Ode& ode, const Vector& disease_free, const Direction& direction) const {
  const Matrix df = ode.new_infections_along(disease_free, direction)(infected, infected);
  const Matrix dv = df - ode.jacobian_along(disease_free, direction)(infected, infected);
  const auto [left, right] = eigenvectors(matrix, r0 * (1 + 1e-10));
  return left.dot((df - matrix * dv) * residence * right);
}

}  // namespace resfront
