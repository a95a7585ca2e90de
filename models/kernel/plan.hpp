// A model arranged for its kernel: what depends on no compartment is hoisted into coefficients, and the rest is code.
#pragma once

#include <string>
#include <vector>

#include "models/model.hpp"
#include "models/tape.hpp"

namespace resfront {

/// Compartments with the same diffusion and density share one operator.
struct DiffusionGroup {
  Expr diffusion{};
  Expr density{};
  std::vector<int> fields{};
};

struct KernelPlan {
  explicit KernelPlan(const Model& model);

  std::vector<Expr> coefficients;   ///< in the model's symbols
  std::vector<Expr> hoisted_rates;  ///< their symbols are the compartments, then the coefficients
  Tape rates;
  std::vector<DiffusionGroup> groups;

  /// The body of a C++ struct for rows.hpp. It holds our identifiers only, and no parameter's value.
  std::string source;
  std::string key;  ///< a fingerprint of the source
};

}  // namespace resfront
