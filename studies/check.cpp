// The check command: reads everything as a run would, and says what it understood.
#include "core/collective.hpp"
#include "core/messages.hpp"
#include "formats/dates.hpp"
#include "fronts/local_maps.hpp"
#include "inference/distributions.hpp"
#include "inference/prior_space.hpp"
#include "postprocess/vtk_output.hpp"
#include "scenario/ground.hpp"
#include "scenario/initial_state.hpp"
#include "scenario/room.hpp"
#include "scenario/wind.hpp"
#include "studies/presentation.hpp"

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
  facts.json.update({{"domain", word_for(domain.kind)}, {"measure", domain.measure}});
  if (domain.dimension == 0) return facts.table.push_back({"domain", word_for(domain.kind)});
  facts.table.push_back({"domain", fmt::format("{}, {} {}{}", word_for(domain.kind), show(domain.measure, 8), unit,
                                               domain.kind == DomainKind::line ? "" : "²")});
  if (!is_ground(domain.kind)) return;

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
  const Calendar& calendar = scenario.calendar;
  std::string end = show(scenario.end) + " " + calendar.unit;
  if (calendar.start && !std::isnan(calendar.days_per_unit()))
    end += fmt::format(", from {} to {}", format_date(*calendar.start), format_date(calendar.date_of(scenario.end)));
  facts.json["end"] = scenario.end;
  facts.table.push_back({"end", end});
}

/// The bounds hold on any number of ranks, since the run may get more than this check has.
void add_output(Facts& facts, const Scenario& scenario) {
  const Domain& domain = scenario.problem.domain();
  const OutputSection& output = scenario.output;
  const bool has_frames = domain.dimension > 0 && output.every > 0;
  const std::int64_t frames = has_frames ? std::llround(std::ceil(scenario.end / output.every - 1e-9)) + 1 : 0;
  const std::int64_t files = frames * (output.pieces + 1);
  const std::size_t fields = output.fields.empty() ? scenario.field_names().size() : output.fields.size();
  const double bytes = static_cast<double>(frames) * most_frame_bytes(domain, fields, output.pieces);
  facts.json.update({{"frames", frames}, {"frame_files", files}, {"frame_bytes", bytes}});
  facts.table.push_back({"frames", fmt::format("{}, in up to {} files and {:.1f} MB", frames, files, bytes / 1e6)});
}

void add_size(Facts& facts, MPI_Comm comm, const Model& model, const MemoryNeed& need) {
  const LoadedKernel kernel = load_kernel(comm, KernelPlan(model));
  const std::int64_t cells = need.cells;
  const double memory = need.most();
  const std::string on_first =
      need.to_read > 0 ? fmt::format("; of that, {:.1f} MB on rank 0 while it reads the mesh", need.to_read / 1e6) : "";
  facts.json.update(
      {{"cells", cells}, {"unknowns", cells * model.size()}, {"memory_bytes", memory}, {"kernel", kernel.source}});
  facts.table.insert(
      facts.table.end(),
      {{"cells", std::to_string(cells)},
       {"memory", fmt::format("up to {:.1f} MB over all ranks, beyond start-up{}", memory / 1e6, on_first)},
       {"kernel", kernel.source + " " + kernel.instruction_set}});
}

/// Returns what was understood of its files.
std::vector<Reading> check_scenario(Facts& facts, MPI_Comm comm, const Input& input, const DataRequest& data) {
  const Scenario scenario = read_scenario(comm, input);
  // Setting up a phase leaves its kernels in the cache, for nodes without a compiler.
  const std::size_t size = static_cast<std::size_t>(scenario.model().size()) * scenario.problem.domain().size();
  for (const Phase& phase : std::span(scenario.problem.phases).subspan(1)) {
    if (!phase.is_repeat) std::ignore = Simulation(scenario.problem, Buffer(size), {.time = phase.time});
  }
  const Simulation simulation(scenario.problem, initial_state(scenario));
  add_domain(facts, scenario, survey_ground(scenario, simulation));
  warn_of_wind(scenario);
  warn_if_coarse(scenario, expect_fronts(scenario, simulation));
  add_time(facts, scenario);
  add_output(facts, scenario);
  add_size(facts, comm, scenario.model(), memory_for(scenario.problem));
  std::vector<Reading> readings = scenario.readings;
  Calendar calendar = scenario.calendar;
  if (!data.file.empty()) {
    const Observations observations = read_observations(data, scenario);
    readings.push_back(observations.reading);
    calendar = observations.calendar;
  }
  for (const Uncertain& number : read_uncertain(scenario, calendar, nullptr)) {
    readings.push_back(
        {"priors." + number.prior.name, "",
         fmt::format("{}: 90% lies from {:.4g} to {:.4g}", number.prior.describe(),
                     number.value_at(normal_quantile(lower_tail)), number.value_at(normal_quantile(upper_tail)))});
  }
  return readings;
}

}  // namespace

Outcome check(MPI_Comm comm, const Input& input, const DataRequest& data) {
  const Model model = read_model(input.model);
  // As it was written: the names that [priors] adds are for the scenario to read.
  for (const std::string& remark : review(read_model(parse_toml(input.model_text, input.model.origin.file))))
    warn(remark);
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
    add_size(facts, comm, model, large.need);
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
