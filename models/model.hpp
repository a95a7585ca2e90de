// A compartment model: named symbols, and the rate of change of each compartment as an expression of them.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "formats/document.hpp"
#include "models/expression.hpp"

namespace resfront {

inline constexpr std::string_view disease_free_name = "disease-free";

struct Symbol {
  /// `map` stands for x, y, a raster or a region; `clock` for t or a time series; `slice` for the part of a
  /// changing map that is in use.
  enum class Role { compartment, clock, map, slice, parameter, derived };

  std::string name{};
  Role role = Role::parameter;
  Expr definition{};  ///< of a parameter or a derived value
  Range range{};
  std::string unit{};
  std::string about{};
  bool assumed = false;
  Origin origin{};

  [[nodiscard]] bool is_defined() const { return role == Role::parameter || role == Role::derived; }
};

struct Compartment {
  std::string name{};
  Expr rate{};  ///< the sum of its flows and its equation
  Expr initial{};
  std::optional<Expr> disease_free{};
  Expr diffusion{};
  Expr density = 1.0;
  std::array<Expr, 2> velocity{};
  Expr order = 1.0;            ///< of its Caputo derivative
  std::vector<int> strains{};  ///< that it carries: several in a mixed infection
  bool is_signed = false;
  bool is_proportion = false;  ///< it was given a density
  bool travels = false;

  /// These two go by its expressions, whatever the values of the parameters.
  [[nodiscard]] bool has_velocity() const { return !velocity[0].is(0) || !velocity[1].is(0); }
  [[nodiscard]] bool can_move() const { return has_velocity() || !diffusion.is(0); }
  [[nodiscard]] bool is_infected() const { return !strains.empty(); }
  [[nodiscard]] bool carries(int strain) const { return std::ranges::count(strains, strain) > 0; }
};

struct Flow {
  std::string name{};
  int from = -1;  ///< -1: a source
  int to = -1;    ///< -1: a sink
  Expr rate{};
  bool new_infection = false;
  Origin origin{};
};

struct Strain {
  std::string name{};
  std::vector<int> compartments{};  ///< those that carry it alone come first
};

struct Dependence {
  bool state = false;
  bool space = false;
  bool time = false;
};

/// Symbols are numbered: the compartments, then t, x and y, then parameters, derived values and inputs.
struct Model {
  std::string name{};
  std::string about{};
  std::string time_unit = "day";
  std::string length_unit = "km";
  double duration = 0;  ///< of a run that sets no end
  bool shows_thesis_variants = false;
  std::vector<Symbol> symbols{};
  std::vector<Compartment> compartments{};
  std::vector<Flow> flows{};
  std::vector<Strain> strains{};
  Expr travel_rate{};  ///< multiplies all flows between zones; a scenario with [travel] sets it

  [[nodiscard]] int size() const { return static_cast<int>(compartments.size()); }
  [[nodiscard]] int time_slot() const { return size(); }
  [[nodiscard]] int x_slot() const { return size() + 1; }
  [[nodiscard]] int y_slot() const { return size() + 2; }

  [[nodiscard]] std::vector<std::string> symbol_names() const;
  [[nodiscard]] std::vector<std::string> compartment_names() const;
  [[nodiscard]] std::optional<int> find(std::string_view symbol) const;

  /// These reject an unknown name, with the nearest match.
  [[nodiscard]] int compartment_named(const std::string& text, const Origin& origin) const;
  [[nodiscard]] int value_named(const std::string& text, const Origin& origin) const;
  /// -1 for "disease-free".
  [[nodiscard]] int strain_named(const std::string& text, const Origin& origin) const;
  [[nodiscard]] std::string strain_name(int strain) const;

  /// A number, or an expression in quotes.
  [[nodiscard]] Expr read_expression(const Node& node) const;

  /// `expr` with parameters and derived values replaced by their definitions, except those for which `keep` holds.
  [[nodiscard]] Expr expand(const Expr& expr, const std::function<bool(int)>& keep = {}) const;
  [[nodiscard]] std::vector<Expr> expand(const std::vector<Expr>& exprs,
                                         const std::function<bool(int)>& keep = {}) const;
  [[nodiscard]] std::vector<Expr> rates() const;

  /// What `expr` reads, directly or through definitions, whatever the values of the parameters.
  [[nodiscard]] Dependence dependence(const Expr& expr) const;
  [[nodiscard]] std::vector<bool> reachable_from(const std::vector<Expr>& exprs) const;

  /// Rejects definitions that are circular, too deep, or constant and outside their range.
  void check_definitions() const;

  [[nodiscard]] bool is_fractional() const;

  /// Whether this compartment, or any, has a velocity at the present values of the parameters.
  [[nodiscard]] bool drifts(int compartment) const;
  [[nodiscard]] bool has_wind() const;
  [[nodiscard]] bool has_travel() const { return !travel_rate.is(0) && !expand(travel_rate).is(0); }
};

inline std::string speed_unit(const Model& model) { return model.length_unit + "/" + model.time_unit; }

/// Which strains may be present.
using StrainSet = std::vector<bool>;
/// None for -1.
StrainSet only_strain(const Model& model, int strain);

/// The rates, diffusivities, densities and velocities.
std::vector<Expr> dynamics_of(const Model& model);
std::vector<Expr> velocities_of(const Model& model);
std::vector<int> travellers_of(const Model& model);
/// For each compartment, the sum of the flows into it that are new infections.
std::vector<Expr> new_infections_of(const Model& model);
/// What the dynamics read.
Dependence dependence_of_dynamics(const Model& model);

/// With its velocities measured along a direction and to the left of it. 0° is +x, and 90° is +y.
Model facing(Model model, double degrees);

Model read_model(const Node& document);

/// Doubtful things that are no errors: unused parameters, and flows that can drain an empty compartment.
std::vector<std::string> review(const Model& model);

}  // namespace resfront
