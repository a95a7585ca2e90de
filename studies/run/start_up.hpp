// The work before a run's first step, which on a large map can take longer than a job is given.
#pragma once

#include "core/stopping.hpp"
#include "fronts/local_maps.hpp"
#include "postprocess/folder/result_folder.hpp"
#include "solver/checkpoint.hpp"
#include "studies/run/record.hpp"

namespace resfront {

/// Finds each cell's equilibrium and its local maps. What has been found can be saved in the form of a checkpoint, so
/// that another attempt on any number of ranks goes on from it. Everything here is collective.
class StartUp {
 public:
  static constexpr const char* file = "checkpoint/start.h5";

  StartUp(const Scenario& scenario, ResultFolder& folder, double walltime);

  /// What an earlier attempt saved; nothing if it saved nothing, or if the file is damaged.
  [[nodiscard]] std::optional<Checkpoint> open_saved() const;
  void restore(const Checkpoint& saved);

  /// These two throw Stopped on all ranks if they are asked to stop.
  Buffer initial_state();
  std::vector<LocalMap> local_maps(const Expectation& expected);

  /// Saves what has been found. Of the record, only the identity and the intervals of output are used.
  void save(const RunRecord& record);

  /// Saves it if finding it again would take long, and frees its memory.
  void finish(const RunRecord& record);

 private:
  const Scenario& scenario_;
  ResultFolder& folder_;
  Deadline deadline_;
  double began_ = elapsed_seconds();
  CellResults equilibria_, local_;
};

}  // namespace resfront
