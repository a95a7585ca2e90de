#include <algorithm>

#include "models/analysis/analysis.hpp"
#include "scenario/scenario.hpp"
#include "studies/presentation.hpp"

namespace resfront {
namespace {

using resfront::to_json;

constexpr std::size_t most_bars = 14;

std::vector<int> constant_derived(const Model& model) {
  std::vector<int> slots;
  for (int slot = 0; slot < std::ssize(model.symbols); ++slot) {
    if (model.symbols[slot].role == Symbol::Role::derived && !model.dependence(Expr::symbol(slot)).state)
      slots.push_back(slot);
  }
  return slots;
}

Json to_json(const std::vector<Sensitivity>& indices) {
  Json json = Json::object();
  for (const Sensitivity& s : indices) json[s.name] = s.index;
  return json;
}

double value_at(const Analysis& analysis, const Equilibrium& e, int k) {
  return std::ranges::count(analysis.tallies, k) > 0 ? undefined : e.state[k];
}

Json to_json(const Model& model, const Invasion& invasion) {
  const LinearFront front = invasion.front.value_or(LinearFront{undefined, undefined});
  Json json{{"invader", model.strain_name(invasion.invader)},
            {"resident", model.strain_name(invasion.resident)},
            {"growth_rate", invasion.growth},
            {"speed", front.speed},
            {"decay", front.decay}};
  json.update(to_json(invasion.cardan));
  json["sensitivity"] = to_json(invasion.sensitivity);
  return json;
}

Json to_json(const Ode& ode, const Analysis& analysis) {
  const Model& model = ode.model();
  Json json = result_document("analyze", model);
  json.update({{"derived", Json::object()},
               {"r0", analysis.overall ? analysis.overall->r0 : undefined},
               {"strains", Json::object()},
               {"next_generation", nullptr},
               {"equilibria", Json::array()},
               {"sensitivity", to_json(analysis.sensitivity)},
               {"invasions", Json::array()},
               {"remarks", analysis.remarks}});
  for (const int slot : constant_derived(model)) json["derived"][model.symbols[slot].name] = ode.value(slot);
  for (std::size_t s = 0; s < model.strains.size(); ++s)
    json["strains"][model.strains[s].name]["r0"] = analysis.strain_r0[s];
  for (Eigen::Index i = 0; analysis.overall && i < analysis.overall->matrix.rows(); ++i) {
    const Vector row = analysis.overall->matrix.row(i);
    json["next_generation"]["compartments"].push_back(model.symbols[analysis.overall->infected[i]].name);
    json["next_generation"]["matrix"].push_back(std::vector(row.begin(), row.end()));
  }
  for (const Equilibrium& e : analysis.equilibria) {
    Json entry{{"name", e.name},
               {"state", Json::object()},
               {"stable", e.is_stable()},
               {"neutral", e.has_neutral_mode},
               {"eigenvalues", Json::array()}};
    for (int k = 0; k < model.size(); ++k) entry["state"][model.symbols[k].name] = value_at(analysis, e, k);
    for (const auto value : e.eigenvalues) entry["eigenvalues"].push_back({value.real(), value.imag()});
    json["equilibria"].push_back(entry);
  }
  for (const Invasion& invasion : analysis.invasions) json["invasions"].push_back(to_json(model, invasion));
  return json;
}

std::string answer(const Ode& ode, const Analysis& analysis, int resident) {
  const Model& model = ode.model();
  std::vector<std::string> lines;
  for (const Invasion& invasion : analysis.invasions) {
    if (invasion.resident != resident || (!invasion.front && resident < 0)) continue;
    lines.push_back(fmt::format("'{}' {} '{}'{}.", model.strain_name(invasion.invader),
                                invasion.growth > 0 ? "invades" : "cannot invade", model.strain_name(resident),
                                invasion.front ? " at a predicted " + speed_text(model, invasion.front->speed) : ""));
  }
  if (const auto& next = analysis.overall) {
    lines.push_back(
        fmt::format("R0 = {}, so a rare infection {}.", show(next->r0), next->r0 > 1 ? "spreads" : "dies out"));
  }
  lines.push_back(fmt::format("Equilibria found: {}, of which stable: {}.", analysis.equilibria.size(),
                              std::ranges::count_if(analysis.equilibria, &Equilibrium::is_stable)));
  return join(lines, "\n");
}

void add_reproduction(Report& report, const Ode& ode, const Analysis& analysis) {
  const Model& model = ode.model();
  if (analysis.overall) {
    report.heading("Reproduction numbers");
    report.paragraph(
        "R0 is the next-generation radius. Through a vector, a cycle from host to host is two generations.");
    TextTable table{{"strain", "R0", "R0², two generations"}};
    for (std::size_t s = 0; s < model.strains.size(); ++s)
      table.push_back(
          {model.strains[s].name, show(analysis.strain_r0[s], 9), show(std::pow(analysis.strain_r0[s], 2), 9)});
    report.table(table);
  }
  TextTable described{{"name", "value", "meaning"}};
  for (const int slot : constant_derived(model)) {
    if (const Symbol& symbol = model.symbols[slot]; !symbol.about.empty())
      described.push_back({symbol.name, show(ode.value(slot), 9), symbol.about});
  }
  if (described.size() == 1) return;
  report.heading("Derived values");
  report.table(described);
}

void add_equilibria(Report& report, const Model& model, const Analysis& analysis) {
  if (analysis.equilibria.empty()) return;
  TextTable table{{""}, {"stable"}, {"leading eigenvalue"}};
  for (const auto& name : model.compartment_names()) table.push_back({name});
  for (const Equilibrium& e : analysis.equilibria) {
    const auto leading = e.eigenvalues.empty() ? undefined : e.eigenvalues.front();
    table[0].push_back(e.name);
    table[1].emplace_back(!e.is_stable() ? "no" : e.has_neutral_mode ? "neutrally" : "yes");
    table[2].push_back(show(leading.real(), 4) + (leading.imag() != 0 ? " ± " + show(leading.imag(), 4) + "i" : ""));
    for (int k = 0; k < model.size(); ++k) table[3 + k].push_back(show(value_at(analysis, e, k), 7));
  }
  report.heading("Equilibria");
  report.table(table);
}

void add_invasions(Report& report, const Model& model, const Analysis& analysis, int resident) {
  if (std::ranges::none_of(analysis.invasions,
                           [](const Invasion& invasion) { return invasion.front || invasion.resident >= 0; }))
    return;
  TextTable table{{"invader", "resident", "growth (1/" + model.time_unit + ")", "speed (" + speed_unit(model) + ")",
                   "by Cardan", "decay (1/" + model.length_unit + ")"}};
  Json usual = Json::array();
  for (const Invasion& invasion : analysis.invasions) {
    const std::string invader = model.strain_name(invasion.invader), invaded = model.strain_name(invasion.resident);
    const auto& [front, cardan] = std::tie(invasion.front, invasion.cardan);
    table.push_back({invader, invaded, show(invasion.growth, 4),
                     front                 ? show(front->speed, 9)
                     : invasion.growth > 0 ? "-"
                                           : "no invasion",
                     cardan ? show(cardan->speed, 9) : "-", front ? show(front->decay) : "-"});
    if (invasion.resident == resident) usual.push_back(to_json(model, invasion));
  }
  report.heading("Invasions, by the linear conjecture");
  report.table(table);
  add_thesis_table(report, usual);
}

void add_sensitivity(Report& report, const std::string& quantity, const std::string& file,
                     const std::vector<Sensitivity>& indices) {
  std::vector<std::pair<std::string, double>> bars;
  TextTable table{{"parameter"}, {"index"}};
  for (const Sensitivity& s : indices) {
    if (s.is_derived || !(std::abs(s.index) > 1e-9) || bars.size() == most_bars) continue;
    bars.emplace_back(s.name, s.index);
    if (bars.size() > 8) continue;
    table[0].push_back(s.name);
    table[1].push_back(fmt::format("{:+.4f}", s.index));
  }
  if (bars.empty()) return;
  report.heading("Sensitivity of " + quantity);
  report.table(table);
  report.figure(file, bar_chart("Sensitivity of " + quantity, "% change for a 1% rise in the parameter", bars));
}

}  // namespace

Outcome analyze(MPI_Comm comm, const Input& input, const OptionalFolder& request) {
  const Ode ode(uniform_model(comm, input, true));
  const Model& model = ode.model();
  const auto folder = open_if_asked(comm, request, input.files);
  const Analysis analysis = analyse(ode);
  const int resident = default_resident(ode, EquilibriumFinder(ode));

  Report report(model.about.empty() ? model.name : model.name + ": " + model.about, answer(ode, analysis, resident));
  for (const std::string& remark : analysis.remarks) report.paragraph("Note: " + remark + ".");
  add_reproduction(report, ode, analysis);
  add_equilibria(report, model, analysis);
  add_invasions(report, model, analysis, resident);
  add_sensitivity(report, "R0", "sensitivity-r0", analysis.sensitivity);
  for (const Invasion& invasion : analysis.invasions) {
    const std::string name = model.strain_name(invasion.invader);
    if (invasion.resident == resident)
      add_sensitivity(report, "the speed of '" + name + "'", "sensitivity-speed-" + name, invasion.sensitivity);
  }
  if (folder) folder->clear();
  return conclude(comm, to_json(ode, analysis), report, folder.get());
}

}  // namespace resfront
