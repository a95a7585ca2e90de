// When the jumps and corners come that `mod` and `floor` make of the time. Error control alone could step over a pulse.
#pragma once

#include "models/model.hpp"
#include "models/tape.hpp"

namespace resfront {

class Jumps {
 public:
  Jumps() = default;
  /// Of the model's dynamics, as far as they are at the same times everywhere.
  explicit Jumps(const Model& model);

  /// The first that `time` has not reached.
  [[nodiscard]] double next(double time) const;

 private:
  /// Each is a function of t made of straight pieces, which causes a jump where it is zero, or any whole number.
  Tape values_and_slopes_;
  std::vector<bool> is_at_zero_;
};

/// Each distinct part of the model's dynamics, written out to their inputs.
std::vector<Expr> parts_of_dynamics(const Model& model);

}  // namespace resfront
