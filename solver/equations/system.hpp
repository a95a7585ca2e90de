// The method of lines: u' = F(t, u) = reaction + diffusion, on a state that holds field after field.
// This is the plain right-hand side, which PETSc's own types use and against which the wavefront is tested.
#pragma once

#include <petscmat.h>

#include "solver/equations/diffusion.hpp"
#include "solver/equations/reaction.hpp"

namespace resfront {

using MatHandle = Handle<Mat, MatDestroy>;

/// Every method that takes a time is collective.
class System {
 public:
  System(Model model, const Environment& environment, std::span<const BoundaryCondition> conditions = {});

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const Reaction& reaction() const { return reaction_; }
  [[nodiscard]] const std::vector<Diffusion>& diffusion() const { return diffusion_; }
  [[nodiscard]] int fields() const { return model_.size(); }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(fields()) * domain_.size(); }

  /// Names the interval between two stops, inside which time series are smooth.
  void enter_interval(double from, double to) { within_ = (from + to) / 2; }
  void update(double time);

  void rates(double time, const double* u, double* f);

  /// A fixed value on a mesh's boundary pins its nodes, which lie on that boundary.
  [[nodiscard]] bool has_pins() const;
  void pin(double time, double* u);

  [[nodiscard]] MatHandle create_jacobian() const;
  void jacobian(double time, const double* u, Mat matrix);

  /// Bounds on the spectral radius of each part: of diffusion from `from` to `to`, of reaction at one state.
  double diffusion_bound(double from, double to);
  double reaction_bound(double time, const double* u);

 private:
  Model model_;
  const Domain& domain_;
  Reaction reaction_;
  std::vector<Diffusion> diffusion_;
  std::optional<Halo> halo_;
  std::vector<double> ghosts_;
  double within_ = 0;
};

}  // namespace resfront
