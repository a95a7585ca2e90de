// The check command: reads everything as a run would, and says what it understood.
#include "core/collective.hpp"
#include "core/messages.hpp"
#include "formats/dates.hpp"
#include "scenario/domain_section.hpp"
#include "scenario/ground.hpp"
#include "scenario/initial_state.hpp"
#include "studies/fit/observations.hpp"
#include "studies/presentation.hpp"
#include "studies/run/forecast.hpp"

namespace resfront {
namespace {

/// Each fact goes to both the JSON and the table.
struct Facts {
  Json json;
  TextTable table;
};

void add_domain(Facts& facts, const Scenario& scenario, const std::vector<double>& pieces) {
  const Domain& domain = scenario.problem.domain();
  const std::string& unit = scenario.model().length_unit;
  facts.json.update({{"domain", domain.kind}, {"measure", domain.measure}});
  if (domain.dimension == 0) return facts.table.push_back({"domain", domain.kind});
  facts.table.push_back({"domain", fmt::format("{}, {} {}{}", domain.kind, show(domain.measure, 8), unit,
                                               domain.kind == "line" ? "" : "²")});
  if (domain.kind != "map" && !domain.mesh) return;

  const Plane& plane = domain.plane;
  const bool is_on_earth = !plane.crs.empty();
  facts.json.update(
      {{"plane", {{"description", plane.description}, {"length_error", is_on_earth ? plane.length_error : undefined}}},
       {"pieces", pieces}});
  facts.table.insert(
      facts.table.end(),
      {{"plane", plane.description +
                     (is_on_earth ? fmt::format("; lengths are true within {:.2g}%", 100 * plane.length_error) : "")},
       {"extent", fmt::format("x = {:.6g} to {:.6g}, y = {:.6g} to {:.6g}", domain.lowest.x, domain.highest.x,
                              domain.lowest.y, domain.highest.y)},
       {"pieces", describe_pieces(pieces, unit)}});
}

void add_time(Facts& facts, const Scenario& scenario) {
  const Domain& domain = scenario.problem.domain();
  const Calendar& calendar = scenario.calendar;
  const bool has_frames = domain.dimension > 0 && scenario.output.every > 0;
  const double frames = has_frames ? std::ceil(scenario.end / scenario.output.every - 1e-9) + 1 : 0;
  const double bytes = frames * static_cast<double>(domain.total_cells) * scenario.model().size() * 8;
  std::string end = show(scenario.end) + " " + calendar.unit;
  if (calendar.start && !std::isnan(calendar.days_per_unit()))
    end += fmt::format(", from {} to {}", format_date(*calendar.start), format_date(calendar.date_of(scenario.end)));
  facts.json.update({{"end", scenario.end}, {"frames", static_cast<long>(frames)}});
  facts.table.insert(facts.table.end(),
                     {{"end", end}, {"frames", fmt::format("{}, up to {:.1f} MB", frames, bytes / 1e6)}});
}

void add_size(Facts& facts, MPI_Comm comm, const Model& model, std::int64_t cells) {
  const LoadedKernel kernel = load_kernel(comm, KernelPlan(model));
  const double memory = static_cast<double>(cells) * bytes_per_cell(model.size());
  facts.json.update(
      {{"cells", cells}, {"unknowns", cells * model.size()}, {"memory_bytes", memory}, {"kernel", kernel.source}});
  facts.table.insert(facts.table.end(),
                     {{"cells", std::to_string(cells)},
                      {"memory", fmt::format("up to {:.1f} MB over all ranks, beyond start-up", memory / 1e6)},
                      {"kernel", kernel.source + " " + kernel.instruction_set}});
}

/// Returns what was understood of its files.
std::vector<Reading> check_scenario(Facts& facts, MPI_Comm comm, const Input& input, const Path& data) {
  const Scenario scenario = read_scenario(comm, input);
  for (const Phase& phase : scenario.problem.phases) load_kernel(comm, KernelPlan(phase.model));
  const Simulation simulation(scenario.problem, initial_state(scenario));
  add_domain(facts, scenario, survey_ground(scenario, simulation));
  warn_if_coarse(scenario, forecast_fronts(scenario, simulation));
  add_time(facts, scenario);
  add_size(facts, comm, scenario.model(), scenario.problem.domain().total_cells);
  std::vector<Reading> readings = scenario.readings;
  if (!data.empty()) agree(comm, [&] { readings.push_back(read_observations(data, scenario).reading); });
  return readings;
}

}  // namespace

Outcome check(MPI_Comm comm, const Input& input, const Path& data) {
  const Model model = read_model(input.model);
  for (const std::string& remark : review(model)) warn(remark);
  Facts facts{result_document("check", model),
              {{"model", model.name}, {"compartments", join(model.compartment_names())}}};
  std::string answer = "The input is sound.";
  std::vector<Reading> readings;
  try {
    readings = check_scenario(facts, comm, input, data);
  } catch (const DomainTooLarge& large) {
    // A login node may be asked about a run that only the cluster can hold.
    warn(large.what());
    answer = "The model is sound. The domain does not fit in memory here, so the rest of the scenario is unchecked.";
    add_size(facts, comm, model, large.cells);
  }
  facts.json["inputs"] = to_json(readings);

  Report report("Check of " + input.name, answer + "\n");
  report.table(facts.table);
  for (const auto& [key, file, understood] : readings) {
    report.heading(file.empty() ? key : key + ": " + file);
    report.paragraph(understood);
  }
  return conclude(comm, facts.json, report, nullptr);
}

}  // namespace resfront
