// (1/n) div(d n grad u) for the fields that share one diffusivity d and density n, with their boundary conditions:
//   u_i' += factor · Σ_j w_ij (u_j - u_i),   w_ij = conductance_ij · H(d_i n_i, d_j n_j) / (n_i V_i).
// H is the harmonic mean, which is right across a jump and closes a face where d n is zero. No weight is negative, and
// Σ n V u is conserved.
#pragma once

#include <optional>

#include "models/kernel/plan.hpp"
#include "solver/equations/environment.hpp"

namespace resfront {

/// u = value, or with a transfer coefficient the Robin condition -d ∂u/∂n = transfer (u - value).
struct BoundaryCondition {
  int side = 0;
  int field = 0;
  Expr value{};
  std::optional<Expr> transfer{};
};

/// u' += rate (value - u) at one cell. An infinite rate pins a mesh's node to the value.
struct BoundaryTerm {
  int field = 0;
  int cell = 0;
  double rate = 0;
  double value = 0;
  double value_change = 0;
};

class Diffusion {
 public:
  /// Collective, as is `update`.
  Diffusion(const Model& model, const Environment& environment, const DiffusionGroup& group,
            std::span<const BoundaryCondition> conditions);

  void update(Moment moment);

  [[nodiscard]] const std::vector<int>& fields() const { return fields_; }
  [[nodiscard]] bool is_active() const { return is_active_; }
  /// d where it is the same everywhere, and then the weights leave it out; else 1.
  [[nodiscard]] double factor() const { return factor_; }
  /// One for each link of the domain.
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
  [[nodiscard]] const std::vector<BoundaryTerm>& boundary() const { return boundary_; }

  [[nodiscard]] bool is_uniform() const { return !varies_; }
  [[nodiscard]] bool has_fixed_weights() const { return !weights_move_; }
  [[nodiscard]] bool has_conditions() const { return !conditions_.empty(); }

  /// Gershgorin's bound on the spectral radius, over all ranks.
  [[nodiscard]] double spectral_bound() const { return factor_ * 2 * greatest_row_ + greatest_boundary_rate_; }

  /// Adds the operator's action on the state `u`, whose ghost values are `ghosts`.
  void add_to(const double* u, const double* ghosts, double* f) const;

 private:
  struct Condition {
    int side, field;
    bool is_fixed;
    Tape tape;  ///< value, its rate of change, transfer, d, n
  };

  void set_weights(Moment moment);
  void set_boundary(Moment moment);

  const Environment& environment_;
  const Domain& domain_;
  std::vector<int> fields_;
  Expr diffusivity_, density_;
  Tape factor_tape_, cell_tape_;
  std::vector<Condition> conditions_;
  bool is_active_, varies_ = false, weights_move_ = false, moves_ = false;
  std::optional<Halo> halo_;

  double factor_ = 1, greatest_row_ = 0, greatest_boundary_rate_ = 0;
  std::vector<double> weights_;
  std::vector<BoundaryTerm> boundary_;
};

}  // namespace resfront
