// A model arranged for its kernel: what depends on no compartment is hoisted into coefficients, and the rest is code.
#pragma once

#include <string>
#include <vector>

#include "models/kernel/abi.hpp"
#include "models/model.hpp"
#include "models/tape.hpp"

namespace resfront {

/// Compartments that diffuse and drift alike share one operator.
struct TransportGroup {
  Expr diffusion{};
  Expr density{};
  std::array<Expr, 2> velocity{};
  kernel::Carried carried = kernel::Carried::nothing;  ///< at the present values of the parameters
  std::vector<int> fields{};
};

std::vector<TransportGroup> group_by_transport(const Model& model);

/// One flag for each compartment.
using FieldSet = std::vector<bool>;

struct KernelPlan {
  explicit KernelPlan(const Model& model);
  /// Of formulas that read no compartment. Their symbol k is `inputs[k]`.
  KernelPlan(std::vector<Expr> formulas, std::vector<Expr> inputs);

  /// The same coefficients and layout, with the `absent` fields taken as zero, and neither read nor written.
  /// Of formulas, those results are not computed.
  [[nodiscard]] KernelPlan without(const FieldSet& absent) const;
  /// For rows on which exactly these coefficients vary, in this order. Its kernel can keep them in registers.
  [[nodiscard]] KernelPlan with_varying(std::vector<int> varying) const;

  int fields = 0;
  std::vector<Expr> coefficients;   ///< in the model's symbols
  std::vector<Expr> hoisted_rates;  ///< their symbols are the compartments, then the coefficients
  Tape rates;
  std::vector<TransportGroup> groups;
  std::vector<int> travellers;  ///< none while nobody travels

  /// The body of a C++ struct for rows.hpp. It holds our identifiers only, and no parameter's value.
  std::string source;
  std::string key;  ///< a fingerprint of the source

 private:
  void write_source();

  FieldSet absent_;
  std::vector<int> varying_;  // empty: any may
};

}  // namespace resfront
