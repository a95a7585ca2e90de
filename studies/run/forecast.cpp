#include "studies/run/forecast.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/messages.hpp"
#include "models/analysis/supply.hpp"
#include "scenario/local_analysis.hpp"
#include "scenario/uniform_model.hpp"
#include "studies/presentation.hpp"

namespace resfront {
namespace {

/// The strain named as the initial equilibrium, or else the first of several that is everywhere at the start.
int resident_of(const Scenario& scenario, const std::vector<FieldExtremes>& extremes) {
  if (scenario.initial.equilibrium) return *scenario.initial.equilibrium;
  const auto& strains = scenario.model().strains;
  for (int s = 0; strains.size() > 1 && s < std::ssize(strains); ++s) {
    const FieldExtremes& tracked = extremes[strains[s].compartments[0]];
    if (tracked.lowest > 1e-3 * tracked.highest) return s;
  }
  return -1;
}

Model alone(const Model& model, int strain) { return without_supply(model, strain).value_or(model); }

/// Half of the strain's equilibrium in the first phase that has one; failing that, half of what there is to begin with.
double arrival_level(const Scenario& scenario, int strain, double initial_peak) {
  const int field = scenario.model().strains[strain].compartments[0];
  for (const Phase& phase : scenario.problem.phases) {
    const Ode ode(averaged(alone(phase.model, strain), scenario.problem.environment, phase.time));
    if (const auto state = EquilibriumFinder(ode).resident(strain); state && (*state)[field] > 0)
      return (*state)[field] / 2;
  }
  for (const Introduction& introduction : scenario.problem.introductions) {
    const Expr amount = scenario.model().expand(introduction.amount);
    if (scenario.model().compartments[introduction.to].carries(strain) && amount.is_constant())
      initial_peak = std::max(initial_peak, amount.value());
  }
  return initial_peak > 0 ? initial_peak / 2 : undefined;
}

std::optional<LinearFront> local_front(const LocalAnalysis& local, const Ode& ode, int invader, int resident) {
  const auto ahead = local.resident(resident);
  return ahead ? linear_front(leading_edge(ode, *ahead, invader)) : std::nullopt;
}

}  // namespace

Forecast forecast_fronts(const Scenario& scenario, const Simulation& simulation) {
  const Model& model = scenario.model();
  const auto& extremes = simulation.integrator().stepping().extremes;
  Forecast forecast{resident_of(scenario, extremes)};
  if (scenario.problem.domain().dimension == 0) return forecast;
  const Dependence on = dependence_of_dynamics(model);
  const bool is_uniform = !on.space && !on.time && scenario.problem.phases.size() == 1;
  Backgrounds backgrounds{Ode(model)};
  const Background* ahead = is_uniform && !model.strains.empty() ? backgrounds.of(forecast.resident) : nullptr;

  for (int s = 0; s < std::ssize(model.strains); ++s) {
    const auto& own = model.strains[s].compartments;
    FrontForecast front{s, own[0], scenario.output.front_levels[s]};
    if (front.level == 0) front.level = arrival_level(scenario, s, extremes[own[0]].highest);
    front.is_invader = std::ranges::any_of(own, [&](int k) { return extremes[k].highest > 0; });
    for (const Introduction& introduction : scenario.problem.introductions) {
      if (model.compartments[introduction.to].carries(s)) front.is_invader = true;
    }
    front.is_invader = front.is_invader && s != forecast.resident;
    if (ahead != nullptr && front.is_invader && producers_of(model, s, forecast.resident).empty())
      front.speed = predict_invasion(backgrounds, s, forecast.resident).speed();
    forecast.fronts.push_back(front);
  }
  return forecast;
}

std::optional<Point> source_of(const Scenario& scenario, int strain) {
  for (const Introduction& introduction : scenario.problem.introductions) {
    if (scenario.model().compartments[introduction.to].carries(strain) && introduction.at) return introduction.at;
  }
  return std::nullopt;
}

void warn_if_coarse(const Scenario& scenario, const Forecast& forecast) {
  constexpr double coarse = 0.5, fine = 0.4;
  const Domain& domain = scenario.problem.domain();
  for (const FrontForecast& front : forecast.fronts) {
    LinearFront steepest;
    for (const Phase& phase : front.is_invader ? std::span(scenario.problem.phases) : std::span<const Phase>()) {
      LocalAnalysis local(alone(phase.model, forecast.resident), scenario.problem.environment, phase.time);
      const auto decay = [&](const Ode& ode) {
        return Vector::Constant(1,
                                local_front(local, ode, front.strain, forecast.resident).value_or(LinearFront()).decay);
      };
      for (const double value : local.map(1, decay, (domain.total_cells / 500) | 1))
        steepest.decay = std::max(steepest.decay, value);
    }
    steepest.decay = reduce(domain.comm, steepest.decay, MPI_MAX);
    if (steepest.decay * domain.spacing <= coarse) continue;
    warn(fmt::format(
        "the grid is too coarse for the front of '{}': spacing {:.3g} times its decay rate {:.3g} is {:.2g}, above {}. "
        "Expect a speed error of about +{:.2g}%; a spacing of {:.2g} would bring that under 1%",
        scenario.model().strain_name(front.strain), domain.spacing, steepest.decay, steepest.decay * domain.spacing,
        coarse, 100 * steepest.grid_error(domain.spacing), fine / steepest.decay));
  }
}

std::vector<LocalMap> local_maps(const Scenario& scenario, const Forecast& forecast) {
  const Model& model = scenario.model();
  const int strains = static_cast<int>(model.strains.size());
  if (strains == 0) return {};
  LocalAnalysis local(alone(model, forecast.resident), scenario.problem.environment, 0);
  const auto all = local.map(2 * strains + 1, [&](const Ode& ode) {
    Vector values = Vector::Constant(2 * strains + 1, undefined);
    const auto uninfected = local.resident(-1), ahead = local.resident(forecast.resident);
    for (int s = -1; s < strains; ++s) {
      if (const auto next = uninfected ? next_generation(ode, *uninfected, s) : std::nullopt) values[1 + s] = next->r0;
      if (s < 0 || s == forecast.resident || !ahead) continue;
      const LeadingEdge edge = leading_edge(ode, *ahead, s);
      const auto cardan = cardan_speeds(edge);  // the same number, far sooner
      values[1 + strains + s] = cardan ? cardan->speed : linear_front(edge).value_or(LinearFront()).speed;
    }
    return values;
  });

  std::vector<LocalMap> maps;
  const std::ptrdiff_t cells = scenario.problem.domain().size();
  const auto add = [&](int index, const std::string& name, const std::string& label) {
    maps.push_back({name, label, {all.begin() + index * cells, all.begin() + (index + 1) * cells}});
  };
  add(0, "local_r0", "next-generation R0");
  for (int s = 0; s < strains; ++s) {
    const std::string name = model.strain_name(s);
    if (strains > 1) add(1 + s, "local_r0_" + name, "next-generation R0 of '" + name + "'");
    if (s != forecast.resident)
      add(1 + strains + s, "local_speed_" + name, "predicted speed of '" + name + "' (" + speed_unit(model) + ")");
  }
  return maps;
}

}  // namespace resfront
