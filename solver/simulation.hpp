// A problem followed through time, with its introductions and changes of parameters.
#pragma once

#include <memory>

#include "solver/time/integrator.hpp"

namespace resfront {

/// Moves `amount` from one compartment to another, inside a disc or everywhere.
struct Introduction {
  double time = 0;
  int from = -1;  ///< -1: from outside
  int to = 0;
  Expr amount{};
  std::optional<Point> at{};
  double radius = 0;
  Origin origin{};
};

/// The model with the parameters that hold from `time` on.
struct Phase {
  double time = 0;
  Model model{};
  bool is_repeat = false;  ///< of an earlier phase's parameters
};

struct Problem {
  std::vector<Phase> phases{};  ///< in order of time, the first at 0
  Environment environment{};
  std::vector<BoundaryCondition> boundary{};
  std::vector<Introduction> introductions{};
  IntegratorOptions options{};

  [[nodiscard]] const Model& model_at(double time) const;
  [[nodiscard]] const Domain& domain() const { return *environment.domain; }
};

/// Collective. Rejects now what the introductions up to `end` would reject when their time comes, unless that depends
/// on the state.
void require_valid_amounts(const Problem& problem, double end);

/// Everything here is collective. The problem must outlive it.
class Simulation {
 public:
  /// Called after each step, and again with `is_jump` after events. Returning false interrupts `advance_to`.
  using Observer = std::function<bool(bool is_jump)>;

  /// At time 0, with the introductions of that time made.
  Simulation(const Problem& problem, Buffer initial);
  /// From a checkpoint, whose state has seen the events up to and at its time.
  Simulation(const Problem& problem, Buffer state, StepMemory memory);

  /// Steps land on every event and on every break of a time series on the way.
  void advance_to(double stop, const Observer& observer = {});

  [[nodiscard]] double time() const { return integrator_->time(); }
  [[nodiscard]] const double* state() const { return integrator_->state(); }
  [[nodiscard]] const double* field(int k) const {
    return state() + static_cast<std::size_t>(k) * problem_.domain().size();
  }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const System& system() const { return *system_; }
  [[nodiscard]] const Integrator& integrator() const { return *integrator_; }

 private:
  void enter_phase(Buffer state, StepMemory memory);
  [[nodiscard]] double next_event() const;
  bool apply_events(double after);
  void introduce(const Introduction& introduction);

  const Problem& problem_;
  std::unique_ptr<System> system_;
  std::unique_ptr<Integrator> integrator_;
};

}  // namespace resfront
