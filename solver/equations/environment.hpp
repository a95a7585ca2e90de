// What expressions read besides the compartments: time, position, maps and time series.
#pragma once

#include <memory>
#include <vector>

#include "meshes/domain.hpp"
#include "models/model.hpp"
#include "models/tape.hpp"
#include "models/time_series.hpp"

namespace resfront {

struct MapInput {
  int slot = 0;
  std::vector<double> values{};
};

struct Environment {
  std::shared_ptr<const Domain> domain{};
  int fields = 0;  ///< compartments; t, x and y follow them
  int slots = 0;
  std::vector<MapInput> maps{};
  std::vector<TimeSeries> series{};

  /// For Tape::evaluate over the owned cells. A state holds field after field.
  [[nodiscard]] std::vector<Column> columns(Moment moment, const double* state = nullptr) const;
  /// For Tape::evaluate at one cell, or at none for what is uniform.
  [[nodiscard]] std::vector<double> symbols(Moment moment, int cell = -1) const;

  /// An expression of the model at every owned cell.
  [[nodiscard]] std::vector<double> evaluate(const Model& model, const Expr& expr, Moment moment,
                                             const double* state = nullptr) const;

  [[nodiscard]] double next_break(double time) const;
};

Environment bare_environment(const Model& model, Domain domain);

}  // namespace resfront
