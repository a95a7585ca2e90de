// (1/n) div(d n grad u) for the fields that share one diffusivity d and density n, with their boundary conditions:
//   u_i' += factor · Σ_j w_ij (u_j - u_i),   w_ij = conductance_ij · H(d_i n_i, d_j n_j) / (n_i V_i).
// H is the harmonic mean, which is right across a jump and closes a face where d n is zero. No weight is negative, and
// Σ n V u is conserved.
#pragma once

#include <map>

#include "solver/equations/boundary.hpp"

namespace resfront {

class Diffusion {
 public:
  /// Collective, as are the methods that are not const.
  Diffusion(const Model& model, const Environment& environment, const DiffusionGroup& group,
            std::span<const BoundaryCondition> conditions);

  void update(Moment moment);
  /// Leaves the weights as they are, and so takes no pass over the cells.
  void update_factor_and_boundary(Moment moment);
  /// After a changing map has passed to other slices.
  void renew_weights(Moment moment);

  [[nodiscard]] const std::vector<int>& fields() const { return fields_; }
  [[nodiscard]] bool is_active() const { return is_active_; }
  /// The part of d that is the same everywhere. The weights leave it out.
  [[nodiscard]] double factor() const { return factor_; }
  /// One for each link of the domain.
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
  [[nodiscard]] const Boundary& boundary() const { return boundary_; }

  [[nodiscard]] bool is_uniform() const { return !varies_; }
  /// Whether they change from one stage to the next.
  [[nodiscard]] bool has_moving_weights() const { return weights_move_; }
  [[nodiscard]] bool reads_slices() const { return reads_slices_; }
  /// The d and n of the weights.
  [[nodiscard]] const Expr& local_diffusivity() const { return diffusivity_; }
  [[nodiscard]] const Expr& local_density() const { return density_; }

  /// Collective. Gershgorin's bound on the spectral radius, as last updated.
  [[nodiscard]] double present_bound() const;
  /// The greatest of samples between two times.
  double spectral_bound(double from, double to, double within);

  /// Adds the operator's action on the state `u`, whose ghost values are `ghosts`.
  void add_to(const double* u, const double* ghosts, double* f) const;

 private:
  void set_weights(Moment moment);
  [[nodiscard]] double row_sum(int cell) const;
  double bound_on_lattice(double from, double to, double within);

  const Environment& environment_;
  const Domain& domain_;
  std::vector<int> fields_;
  Boundary boundary_;
  bool is_active_, varies_ = false, factor_moves_ = false, weights_move_ = false, reads_slices_ = false;

  Expr diffusivity_, density_;
  Tape factor_tape_, cell_tape_;
  std::optional<Halo> halo_;

  double factor_ = 0, greatest_row_ = 0, fixed_bound_ = 0;
  std::vector<double> weights_;
  std::map<std::pair<double, double>, double> sampled_bounds_;  // by `within` and time
};

}  // namespace resfront
