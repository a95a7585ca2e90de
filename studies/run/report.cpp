#include <algorithm>

#include "core/collective.hpp"
#include "models/analysis/dynamics.hpp"
#include "scenario/travel_section.hpp"
#include "studies/run/seedings.hpp"
#include "studies/run/summary.hpp"
#include "studies/wave_entries.hpp"

namespace resfront {
namespace {

std::string when(const Model& model, double time) { return model.time_unit + " " + show(time); }

std::string on_speed(const Model& model, const Json& front) {
  if (const double speed = number_in(front, "speed"); !std::isnan(speed))
    return " and moves at " + speed_text(model, speed, 3);
  const Json& stretch = front["undisturbed"];
  if (stretch.is_null()) return ". No speed is given, since it has had no stretch free of boundaries and other fronts";
  return fmt::format(". It moved at {} from {} to {}, before a boundary or another front disturbed it",
                     speed_text(model, stretch["speed"], 3), when(model, stretch["from"]), show(stretch["to"]));
}

std::string on_prediction(const Scenario& scenario, const Json& front) {
  const std::string strain = front["strain"];
  const bool is_pushed = front_in(front) == Verdict::pushed;
  const Model& model = scenario.model();
  const char* heading =
      is_followed_from_its_source(scenario, model.strain_named(strain, {})) ? " downwind" : " towards +x";
  return fmt::format("; the long-run prediction{} is {}{}", model.has_wind() ? heading : "",
                     show(front[is_pushed ? "selected" : "predicted"], 3), is_pushed ? ", for a pushed front" : "");
}

/// Of a strain that has no front, from the range of its first compartment.
const char* extent_of(const Json& range, double level) {
  if (number_in(range, "min") >= level) return "everywhere";
  if (number_in(range, "max") < level) return "nowhere";
  return "as far as the edge of the domain, but not everywhere";
}

std::string answer(const FinishedRun& run, const Json& summary) {
  const Model& model = run.scenario.model();
  const double time = run.simulation.time();
  std::vector<std::string> lines;
  if (!has_reached(time, run.scenario.end))
    lines.push_back(
        fmt::format("The run stopped at {} of {}; --resume continues it.", when(model, time), show(run.scenario.end)));
  for (const Json& front : summary["fronts"]) {
    const std::string name = front["strain"];
    const double position = number_in(front, "position"), predicted = number_in(front, "predicted");
    const Json& tracked =
        summary["final"][model.symbols[model.strains[model.strain_named(name, {})].compartments[0]].name];
    if (is_carried_by_travel(run.scenario, model.strain_named(name, {}))) {
      lines.push_back(fmt::format("By {}, {}.", when(model, time), on_seedings(summary["travel"], name)));
    } else if (std::isnan(position)) {
      lines.push_back(fmt::format("By {}, '{}' is established {}.", when(model, time), name,
                                  extent_of(tracked, number_in(front, "level"))));
    } else {
      lines.push_back(fmt::format("By {}, the front of '{}' has reached {} {}{}{}.", when(model, time), name,
                                  show(position, 4), model.length_unit, on_speed(model, front),
                                  std::isnan(predicted) ? "" : on_prediction(run.scenario, front)));
    }
  }
  for (std::size_t w = 0; w < run.scenario.watches.size(); ++w) {
    const Watch& watch = run.scenario.watches[w];
    std::vector<std::string> times;
    for (const double crossing : run.record.crossings[w].times)
      times.push_back(times.size() < 6 ? show(crossing) : "...");
    times.resize(std::min<std::size_t>(times.size(), 7));
    if (!watch.threshold) continue;
    lines.push_back(times.empty() ? fmt::format("The mean of '{}' never crosses {}.", watch.name, *watch.threshold)
                                  : fmt::format("The mean of '{}' crosses {} at {} {}.", watch.name, *watch.threshold,
                                                model.time_unit, join(times)));
  }
  if (!lines.empty()) return join(lines, "\n");
  const int k = model.strains.empty() ? 0 : model.strains[0].compartments[0];
  const auto peak = std::ranges::max(run.record.trace, {}, [k](const auto& row) { return row[1 + k]; });
  return fmt::format("The mean of {} is highest, {}, near {}, and ends at {} at {}.", model.symbols[k].name,
                     show(peak[1 + k], 4), when(model, peak[0]), show(run.record.trace.back()[1 + k], 4),
                     when(model, time));
}

Curve column_of(const Rows& rows, std::size_t column, const std::string& label, int colour) {
  Curve curve{.label = label, .colour = colour};
  for (const auto& row : rows) {
    curve.x.push_back(row[0]);
    curve.y.push_back(row[column]);
  }
  return curve;
}

/// The infected apart from the rest, and populations apart from each other, so that each plot has one scale.
void add_series(Report& report, const FinishedRun& run) {
  const Model& model = run.scenario.model();
  const std::string mean = run.scenario.problem.domain().dimension > 0 ? "domain mean" : "value";
  const auto population = populations(model);
  std::map<std::pair<int, bool>, Plot> plots;
  for (int k = 0; k < model.size(); ++k) {
    const bool is_small = model.size() <= 4;
    Plot& plot =
        plots[{is_small || model.flows.empty() ? 0 : population[k], !is_small && !model.compartments[k].is_infected()}];
    plot.title += (plot.title.empty() ? "" : ", ") + model.symbols[k].name;
    plot.y_label = model.symbols[k].unit.empty() ? mean : mean + " (" + model.symbols[k].unit + ")";
    plot.curves.push_back(
        column_of(run.record.trace, 1 + k, model.symbols[k].name, static_cast<int>(plot.curves.size())));
  }
  for (std::size_t w = 0; w < run.scenario.watches.size(); ++w) {
    const Watch& watch = run.scenario.watches[w];
    Plot& plot = plots[{-1 - static_cast<int>(w), false}] = {
        watch.name, "", mean, {column_of(run.record.trace, 1 + model.size() + w, watch.name, 0)}};
    if (watch.threshold)
      plot.curves.push_back(
          {"threshold", {0, run.simulation.time()}, {*watch.threshold, *watch.threshold}, Curve::Style::dashed, 6});
  }
  int number = 0;
  for (auto& [key, plot] : plots) {
    plot.x_label = time_label(model);
    report.figure(fmt::format("series-{}", ++number), to_svg(plot));
  }
}

void add_fronts(Report& report, const FinishedRun& run) {
  const Model& model = run.scenario.model();
  Plot positions{"Front position", time_label(model), "position (" + model.length_unit + ")"};
  Plot speeds{"Front speed over the latest quarter of the run, while undisturbed", time_label(model),
              "speed (" + speed_unit(model) + ")"};
  for (const ExpectedFront& front : run.record.expected.fronts) {
    const Track& track = run.record.tracks[front.strain];
    const std::string name = model.strain_name(front.strain);
    if (is_carried_by_travel(run.scenario, front.strain)) continue;
    if (std::ranges::none_of(track.positions, [](double x) { return std::isfinite(x); })) continue;
    Rows own = run.record.fronts;
    std::erase_if(own, [&](const auto& row) { return row[1] != front.strain; });
    positions.curves.push_back({.label = name, .x = track.times, .y = track.positions, .colour = front.strain});
    speeds.curves.push_back(column_of(own, 3, name, front.strain));
    if (std::isfinite(front.speed))
      speeds.curves.push_back({name + ", linear",
                               {0, run.simulation.time()},
                               {front.speed, front.speed},
                               Curve::Style::dashed,
                               front.strain});
  }
  if (positions.curves.empty()) return;
  report.figure("front-position", to_svg(positions));
  report.figure("front-speed", to_svg(speeds));
}

Curve profile_of(const Domain& domain, const Picture& picture) {
  Curve curve;
  for (int i = 0; i < picture.width; ++i) {
    curve.x.push_back(std::lerp(domain.lowest.x, domain.highest.x, (i + 0.5) / picture.width));
    curve.y.push_back(picture.at(i));
  }
  return curve;
}

/// A map with a slider, or on a line a set of profiles.
void add_pictures(Report& report, const FinishedRun& run, const std::string& name, const MapPlot& pictures) {
  const Domain& domain = run.scenario.problem.domain();
  if (std::ranges::none_of(pictures.pictures, [](const Picture& picture) { return picture.low <= picture.high; }))
    return;
  if (domain.dimension == 2) return report.map(name, pictures);
  Plot plot{pictures.title, "x (" + pictures.length_unit + ")", pictures.value_label};
  const std::size_t count = pictures.pictures.size();
  for (std::size_t k = (count - 1) % (count / 12 + 1); k < count; k += count / 12 + 1) {
    plot.curves.push_back(profile_of(domain, pictures.pictures[k]));
    plot.curves.back().shade = static_cast<double>(k + 1) / static_cast<double>(count);
    if (!pictures.captions.empty()) plot.curves.back().label = pictures.captions[k];
  }
  report.figure(name, to_svg(plot));
}

void add_maps(Report& report, const FinishedRun& run) {
  const Model& model = run.scenario.model();
  const Domain& domain = run.scenario.problem.domain();
  const auto blank = [&](const std::string& title, const std::string& label) {
    return MapPlot{title, label, model.length_unit, domain.lowest, domain.highest};
  };
  for (std::size_t p = 0; p < run.monitor.pictured().size(); ++p) {
    const Symbol& symbol = model.symbols[run.monitor.pictured()[p]];
    MapPlot plot = blank(symbol.about.empty() ? symbol.name : symbol.name + ": " + symbol.about, label_of(symbol));
    for (const Snapshot& snapshot : run.record.snapshots) {
      plot.pictures.push_back(snapshot.pictures[p]);
      plot.captions.push_back(when(model, snapshot.time));
    }
    add_pictures(report, run, "field-" + symbol.name, plot);
  }
  const auto add_unless_flat = [&](const std::string& name, const std::string& label, const double* values) {
    MapPlot plot = blank(name, label);
    plot.pictures = {run.monitor.picture(values)};
    if (plot.pictures[0].high - plot.pictures[0].low > 1e-9 * std::abs(plot.pictures[0].high))
      add_pictures(report, run, name, plot);
  };
  for (const NamedField& field : run.monitor.arrival_fields())
    add_unless_flat(field.name, "arrival " + time_label(model), field.values);
  for (const LocalMap& map : run.local) add_unless_flat(map.name, map.label, map.values.data());
}

void add_tables(Report& report, const FinishedRun& run, const Json& summary) {
  if (!run.arrivals.empty()) {
    TextTable table{{"place"}};
    for (const NamedField& field : run.monitor.arrival_fields())
      table[0].push_back(field.name.substr(field.name.find('_') + 1));
    for (std::size_t p = 0; p < run.arrivals.size(); ++p) {
      table.push_back({run.scenario.places[p].name});
      for (const double time : run.arrivals[p])
        table.back().push_back(std::isnan(time) ? "not reached" : show(time, 5));
    }
    report.heading("Arrival " + time_label(run.scenario.model()));
    report.table(table);
  }
  const bool is_mixed = run.scenario.problem.domain().dimension == 0;
  TextTable table{{"", is_mixed ? "value" : "mean", "min", "max"}};
  for (const auto& [name, range] : summary["final"].items())
    table.push_back(
        {name, show(number_in(range, "mean"), 8), show(number_in(range, "min")), show(number_in(range, "max"))});
  for (auto& row : table) row.resize(is_mixed ? 2 : 4);
  report.heading("Final state");
  report.table(table);
  report.paragraph(fmt::format("{} cell(s), {} steps of the type '{}', {:.3g} s on {} rank(s).",
                               run.scenario.problem.domain().total_cells, summary["steps"].get<long>(),
                               text_in(summary, "ts_type"), run.record.solve_seconds, run.ranks));
}

}  // namespace

Report report_on(const FinishedRun& run, const Json& summary) {
  const std::string &name = run.scenario.input.name, &model = run.scenario.model().name;
  Report report("Run of " + (name == model ? name : name + " (" + model + ")"), answer(run, summary));
  add_maps(report, run);
  add_fronts(report, run);
  add_series(report, run);
  add_seedings(report, run.scenario.model(), summary["travel"]);
  add_tables(report, run, summary);
  return report;
}

}  // namespace resfront
