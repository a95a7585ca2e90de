// What expressions read besides the compartments: time, position, maps and time series.
#pragma once

#include <memory>
#include <vector>

#include "meshes/domain.hpp"
#include "models/model.hpp"
#include "models/tape.hpp"
#include "models/time_series.hpp"
#include "solver/equations/changing_map.hpp"

namespace resfront {

struct Zones;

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
  std::vector<ChangingMap> changing_maps{};
  std::shared_ptr<const Zones> zones{};  ///< of travel, if there is any

  /// For Tape::evaluate over the owned cells. A state holds field after field.
  [[nodiscard]] std::vector<Column> columns(Moment moment, const double* state = nullptr) const;
  /// For Tape::evaluate of what is uniform.
  [[nodiscard]] std::vector<double> symbols(Moment moment) const;
  /// The rates at which those change.
  [[nodiscard]] std::vector<double> slopes(Moment moment) const;

  /// Collective. Reads the slices in use at this moment, if they are not held, and returns their numbers.
  std::vector<std::size_t> fetch_slices(Moment moment) const;

  /// Whether the tape reads a changing map.
  [[nodiscard]] bool has_slices_in(const Tape& tape) const;

  /// An expression of the model at every owned cell.
  [[nodiscard]] std::vector<double> evaluate(const Model& model, const Expr& expr, Moment moment,
                                             const double* state = nullptr) const;

  [[nodiscard]] double next_break(double time) const;
};

Environment bare_environment(const Model& model, Domain domain);
Environment bare_environment(const Model& model, std::shared_ptr<const Domain> domain);

}  // namespace resfront
