// From a scenario to the model with constant, uniform parameters that analysis needs.
#include <algorithm>

#include "core/messages.hpp"
#include "models/analysis/ode.hpp"
#include "scenario/scenario.hpp"
#include "scenario/values.hpp"

namespace resfront {
namespace {

bool varies(Dependence on) { return on.space || on.time; }

std::vector<std::string> varying_parameters(const Model& model) {
  std::vector<std::string> names;
  for (const Symbol& symbol : model.symbols) {
    const auto reads_directly = [&](int slot) { return slot >= model.size() && !model.symbols[slot].is_defined(); };
    if (symbol.is_defined() && std::ranges::any_of(symbols_of(symbol.definition), reads_directly))
      names.push_back("'" + symbol.name + "'");
  }
  return names.empty() ? std::vector<std::string>{"the rates"} : names;
}

}  // namespace

Dependence dependence_of_dynamics(const Model& model) {
  Dependence all;
  for (const Compartment& c : model.compartments) {
    for (const Expr& expr : {c.rate, c.diffusion, c.density}) {
      const Dependence on = model.dependence(expr);
      all = {all.state || on.state, all.space || on.space, all.time || on.time};
    }
  }
  return all;
}

Model averaged(Model model, const Environment& environment, double time) {
  const Model original = model;
  const auto average = [&](Expr& expr) {
    const Dependence on = original.dependence(expr);
    const auto reads_input = [&](int slot) { return !original.symbols[slot].is_defined(); };
    if (on.state || !std::ranges::any_of(symbols_of(expr), reads_input)) return;
    expr = environment.domain->mean(environment.evaluate(original, expr, {time}).data());
  };
  for (Symbol& symbol : model.symbols) {
    if (symbol.is_defined()) average(symbol.definition);
  }
  for (Compartment& c : model.compartments) {
    average(c.diffusion);
    average(c.initial);
  }
  return model;
}

void adopt_initial_values(Model& model, const std::vector<InitialSection::Value>& values) {
  const auto population = populations(model);
  std::vector<bool> is_touched(model.size());
  for (const auto& [field, value, origin] : values) {
    const Dependence on = model.dependence(value);
    if (on.state || varies(on)) return;  // a picture of a front, not a population
  }
  for (const auto& [field, value, origin] : values) {
    model.compartments[field].initial = value;
    is_touched[population[field]] = true;
  }
  std::vector<int> susceptible(model.size(), -1);  // by population: its first compartment with a disease_free value
  for (int k = 0; k < model.size(); ++k) {
    Compartment& c = model.compartments[k];
    if (!is_touched[population[k]] || !c.disease_free || c.strain >= 0) continue;
    c.disease_free = c.initial;
    if (susceptible[population[k]] < 0) susceptible[population[k]] = k;
  }
  for (int k = 0; k < model.size(); ++k) {
    if (model.compartments[k].strain < 0 || susceptible[population[k]] < 0) continue;
    auto& total = model.compartments[susceptible[population[k]]].disease_free;
    total = *total + model.compartments[k].initial;
  }
}

Model uniform_model(MPI_Comm comm, const Input& input, bool may_average) {
  const Node& parameters = input.scenario.table_or_empty("parameters");
  const auto from_data = std::ranges::find(parameters.children, Node::Kind::table, &Node::kind);
  Model model = read_model(input.model);
  Environment none;
  if (from_data == parameters.children.end()) ValueReader(none, 0, {}).redefine(model, parameters);

  if (from_data != parameters.children.end() || varies(dependence_of_dynamics(model))) {
    const bool is_data = from_data != parameters.children.end();
    if (!may_average) {
      reject(is_data ? from_data->origin : input.scenario.origin,
             "this command needs uniform, constant parameters, but {} can vary; give a number with --set",
             is_data ? "'" + from_data->key + "'" : join(varying_parameters(model)));
    }
    const Scenario scenario = read_scenario(comm, input);
    warn(fmt::format("{} can vary in space or time; the analysis is of the mean over the domain at t = 0",
                     join(varying_parameters(scenario.model()))));
    model = averaged(scenario.model(), scenario.problem.environment, 0);
  }

  std::vector<InitialSection::Value> values;
  for (const Node& entry : input.scenario.table_or_empty("initial").table_or_empty("values").children) {
    const Expr value = entry.is(Node::Kind::table) ? Expr::symbol(model.x_slot()) : model.read_expression(entry);
    values.push_back({model.compartment_named(entry.key, entry.origin), value, entry.origin});
  }
  if (input.scenario.table_or_empty("initial").find("equilibrium") == nullptr) adopt_initial_values(model, values);
  return model;
}

}  // namespace resfront
