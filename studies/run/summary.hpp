// What a run has to say at its end, as JSON and as a report. Both are collective.
#pragma once

#include "fronts/local_maps.hpp"
#include "studies/presentation.hpp"
#include "studies/run/output.hpp"

namespace resfront {

struct FinishedRun {
  const Scenario& scenario;
  const Simulation& simulation;
  const RunRecord& record;
  Monitor& monitor;
  const std::vector<LocalMap>& local;
  Rows arrivals;  ///< by place and arrival field
  int ranks;
  double output_seconds;
};

Json summarise(const FinishedRun& run);
Report report_on(const FinishedRun& run, const Json& summary);

}  // namespace resfront
