#include "inference/observations.hpp"

#include <algorithm>
#include <numeric>

#include "core/messages.hpp"
#include "formats/time_column.hpp"
#include "scenario/initial_state.hpp"
#include "scenario/tables.hpp"

namespace resfront {
namespace {

std::vector<std::string> observable_names(const Scenario& scenario) {
  std::vector<std::string> names;
  for (const Symbol& symbol : scenario.model().symbols) {
    if (symbol.role == Symbol::Role::compartment || symbol.role == Symbol::Role::derived) names.push_back(symbol.name);
  }
  for (const Watch& watch : scenario.watches) names.push_back(watch.name);
  return names;
}

/// Empty if the column is none of the names.
std::string name_of_column(const CsvTable& table, std::size_t column, const std::vector<std::string>& names) {
  const std::string& heading = table.header.cells[column];
  const CsvTable alone{table.file, table.separator, {table.header.line, {heading}}};
  std::vector<std::string> matches;
  std::ranges::copy_if(names, std::back_inserter(matches),
                       [&](const std::string& name) { return alone.find(name).has_value(); });
  if (std::ranges::count(matches, heading) > 0) return heading;
  if (matches.size() > 1)
    reject({table.file, table.header.line}, "the column '{}' could be {}; spell it exactly", heading,
           join(matches, " or "));
  return matches.empty() ? "" : matches[0];
}

std::string describe_range(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  return values.empty() ? "has no values"
                        : fmt::format("{:.6g} to {:.6g}", std::ranges::min(values), std::ranges::max(values));
}

std::size_t time_column(const CsvTable& table, const std::vector<std::string>& names) {
  if (const auto found = find_time_column(table, names)) return *found;
  reject({table.file, table.header.line}, "there is no time column among {}; name one 'time' or 'date'",
         join(table.header.cells));
}

}  // namespace

Observations read_observations(const Path& file, const Scenario& scenario) {
  const auto names = observable_names(scenario);
  auto expected = time_column_names();
  expected.insert(expected.end(), names.begin(), names.end());
  const CsvTable table = read_table(file, expected, {}, {"--data"});
  Calendar calendar = scenario.calendar;
  const TimeColumn clock = read_times(table, time_column(table, names), calendar, {.end = scenario.end});
  const auto& times = clock.times;
  std::vector<std::size_t> order(times.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return times[k]; });
  if (times[order[0]] < 0) {
    const CsvRow& row = table.rows[order[0]];
    reject({table.file, row.line}, "the time '{}' is before the model starts; {}", row.cells[clock.columns[0]],
           calendar.start ? "set an earlier time.start_date" : "shift the times so that they start at 0");
  }

  Observations observations{.reading = {"--data", table.file,
                                        fmt::format("{} rows of {}: {} {:.6g} to {:.6g}", times.size(), clock.reading,
                                                    calendar.unit, times[order.front()], times[order.back()])}};
  for (const std::size_t k : order) observations.times.push_back(times[k]);
  std::vector<std::string> unknown;
  for (std::size_t column = 0; column < table.header.cells.size(); ++column) {
    if (std::ranges::count(clock.columns, column) > 0 || table.header.cells[column].empty()) continue;
    const std::string name = name_of_column(table, column, names);
    if (name.empty())
      unknown.push_back(
          fmt::format("'{}' ({})", table.header.cells[column], suggest(table.header.cells[column], names)));
    if (name.empty()) continue;
    if (std::ranges::count(observations.columns, name, &Observations::Column::name) > 0)
      reject({table.file, table.header.line}, "two columns are '{}'; remove one", name);
    const auto values = table.numbers(column);
    warn_of_sentinels(table, column, values);
    observations.reading.understood += fmt::format("; {} {}", name, describe_range(values));
    observations.columns.push_back({name, {}});
    for (const std::size_t k : order) observations.columns.back().values.push_back(values[k]);
  }
  if (observations.columns.empty())
    reject({table.file, table.header.line}, "no column is a compartment or a derived value: {}",
           unknown.empty() ? "add one" : join(unknown));
  for (const std::string& column : unknown) warn(fmt::format("{}: the fit ignores the column {}", table.file, column));
  return observations;
}

Simulated simulate(const Scenario& scenario, const Observations& observations, const std::vector<double>& times,
                   double most_steps) {
  Simulation simulation(scenario.problem, initial_state(scenario));
  std::vector<std::vector<double>> means(observations.columns.size());
  double solve_seconds = 0;
  for (const double time : times) {
    const double began = MPI_Wtime();
    simulation.advance_to(time, [&](bool) {
      if (static_cast<double>(simulation.integrator().stepping().memory.steps) > most_steps)
        fail("the model takes too many steps");
      return true;
    });
    solve_seconds += MPI_Wtime() - began;
    const Model& model = simulation.system().model();
    for (std::size_t c = 0; c < means.size(); ++c) {
      const std::string& name = observations.columns[c].name;
      const auto watch = std::ranges::find(scenario.watches, name, &Watch::name);
      const Expr quantity = watch != scenario.watches.end() ? watch->value : Expr::symbol(*model.find(name));
      means[c].push_back(scenario.problem.domain().mean(
          scenario.problem.environment.evaluate(model, quantity, {time}, simulation.state()).data()));
    }
  }
  return {means, simulation.integrator().stepping().memory.steps, solve_seconds};
}

}  // namespace resfront
