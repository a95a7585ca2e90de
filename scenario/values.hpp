// A value in a scenario: a number, an expression, a raster, a table of regions or districts, or a time series.
#pragma once

#include "formats/calendar.hpp"
#include "meshes/geography.hpp"
#include "scenario/reading.hpp"
#include "solver/simulation.hpp"

namespace resfront {

/// Collective. Files and regions become inputs of the environment, with symbols of their own in the model.
class ValueReader {
 public:
  ValueReader(Environment& environment, double end, Calendar calendar)
      : environment_(environment), end_(end), calendar_(std::move(calendar)) {}

  /// For a value that holds from time `from`.
  Expr read(Model& model, const Node& node, double from = 0);

  /// Redefines the parameters or derived values that `table` names.
  void redefine(Model& model, const Node& table, double from = 0);

  /// With the start that the first table of dates gave it, if it had none.
  [[nodiscard]] const Calendar& calendar() const { return calendar_; }
  [[nodiscard]] const std::vector<Reading>& readings() const { return readings_; }

 private:
  Expr read_raster(Model& model, const Node& node);
  Expr read_regions(Model& model, const Node& node);
  Expr read_series(Model& model, const Node& node, double from);
  Expr add_map(Model& model, const Node& node, const std::string& file, SampledMap map);
  int add_input(Model& model, const Node& node, Symbol::Role role);

  Environment& environment_;
  double end_;
  Calendar calendar_;
  std::vector<Reading> readings_;
};

/// Collective. Rejects a parameter, diffusivity or density that leaves its range somewhere between two times.
void check_varying_values(const Model& model, const Environment& environment, double from, double to);

/// Collective. Rejects values over the owned cells that are not in `range`.
void require_range(const Domain& domain, std::span<const double> values, Range range, const Origin& origin,
                   const std::string& what, const std::string& when = "");

}  // namespace resfront
