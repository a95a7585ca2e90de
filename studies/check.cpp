#include "core/messages.hpp"
#include "scenario/domain_section.hpp"
#include "scenario/initial_state.hpp"
#include "studies/presentation.hpp"
#include "studies/run/forecast.hpp"

namespace resfront {

Outcome check(MPI_Comm comm, const Input& input) {
  Model model = read_model(input.model);
  for (const std::string& remark : review(model)) warn(remark);
  Json json = result_document("check", model);
  TextTable facts{{"model", model.name}, {"compartments", join(model.compartment_names())}};
  std::string answer = "The input is sound.";
  std::int64_t cells = 0;
  try {
    const Scenario scenario = read_scenario(comm, input);
    const Domain& domain = scenario.problem.domain();
    model = scenario.model();
    load_kernel(comm, KernelPlan(model));
    for (const Phase& phase : scenario.problem.phases) load_kernel(comm, KernelPlan(phase.model));
    const Simulation simulation(scenario.problem, initial_state(scenario));
    warn_if_coarse(scenario, forecast_fronts(scenario, simulation));
    cells = domain.total_cells;
    const double frames = domain.dimension > 0 && scenario.output.every > 0
                              ? std::ceil(scenario.end / scenario.output.every - 1e-9) + 1
                              : 0;
    json.update({{"domain", domain.kind},
                 {"measure", domain.measure},
                 {"end", scenario.end},
                 {"frames", static_cast<long>(frames)}});
    facts.insert(
        facts.end(),
        {{"domain", domain.kind + (domain.dimension == 0 ? ""
                                                         : ", " + show(domain.measure, 8) + " " + model.length_unit +
                                                               (domain.kind == "line" ? "" : "²"))},
         {"end", show(scenario.end) + " " + model.time_unit},
         {"frames",
          fmt::format("{}, up to {:.1f} MB", frames, frames * static_cast<double>(cells) * model.size() * 8e-6)}});
  } catch (const DomainTooLarge& large) {
    // A login node may be asked about a run that only the cluster can hold.
    warn(large.what());
    answer = "The model is sound. The domain does not fit in memory here, so the rest of the scenario is unchecked.";
    cells = large.cells;
  }
  const LoadedKernel kernel = load_kernel(comm, KernelPlan(model));
  const double memory = static_cast<double>(cells) * bytes_per_cell(model.size());
  json.update(
      {{"cells", cells}, {"unknowns", cells * model.size()}, {"memory_bytes", memory}, {"kernel", kernel.source}});
  facts.insert(facts.end(), {{"cells", std::to_string(cells)},
                             {"memory", fmt::format("up to {:.1f} MB over all ranks, beyond start-up", memory / 1e6)},
                             {"kernel", kernel.source + " " + kernel.instruction_set}});
  Report report("Check of " + input.name, answer + "\n");
  report.table(facts);
  return conclude(comm, json, report, nullptr);
}

}  // namespace resfront
