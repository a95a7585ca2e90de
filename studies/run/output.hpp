// The files of a run's folder, which are valid after every write.
#pragma once

#include "fronts/local_maps.hpp"
#include "studies/run/local_series.hpp"

namespace resfront {

/// Everything here is collective.
class RunOutput {
 public:
  /// Brings the folder to the state of the record, dropping what a killed run wrote after its checkpoint.
  RunOutput(const Scenario& scenario, const Simulation& simulation, Monitor& monitor, RunRecord& record,
            ResultFolder& folder, std::vector<LocalMap> local);

  void write_new_rows();
  void write_frame();
  void write_checkpoint();

  /// Writes maps/ and arrivals.csv.
  void write_maps();

  [[nodiscard]] std::vector<LocalMap>& local() { return local_; }

 private:
  void write_inputs() const;
  [[nodiscard]] std::vector<NamedField> map_fields();
  [[nodiscard]] std::vector<NamedField> series_fields();
  [[nodiscard]] std::string header_of(std::vector<std::string> names) const;
  [[nodiscard]] std::string dated(std::string line, double time) const;
  std::string take_series_rows();
  std::string take_front_rows();
  VtkOutput& vtk();

  const Scenario& scenario_;
  const Simulation& simulation_;
  const Domain& domain_;
  Monitor& monitor_;
  RunRecord& record_;
  ResultFolder& folder_;
  std::optional<VtkOutput> vtk_;
  std::vector<LocalMap> local_;
  LocalSeries local_series_;
  std::size_t series_written_ = 0, fronts_written_ = 0;
};

/// Collective. Marks the frames that are damaged or missing, and warns of them.
void verify_earlier_frames(MPI_Comm comm, const Path& folder, std::vector<Frame>& frames);

/// All that a run of this scenario may write to `folder`, but for its frames.
PlannedOutput planned_run(const Scenario& scenario, const Path& folder);

/// What a checkpoint holds for each cell.
std::vector<NamedField> checkpoint_fields(const Simulation& simulation, Monitor& monitor);

}  // namespace resfront
