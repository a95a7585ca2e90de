// Which points of a sweep are done.
#pragma once

#include <map>

#include "scenario/job_identity.hpp"
#include "studies/sweep/plan.hpp"

namespace resfront {

/// Each rank appends finished points to a file of its own, so a kill costs at most the points in hand.
class Journal {
 public:
  /// Collective. If the folder holds a sweep to resume, it must have had the same `input`; otherwise it is emptied.
  Journal(MPI_Comm comm, ResultFolder& folder, const JobInput& input, bool resume);

  /// For rank 0. The points of all ranks and all earlier attempts, by index. A line that a kill cut short is left out.
  [[nodiscard]] std::map<std::int64_t, Json> read() const;

  void add(std::int64_t index, const Json& point) const;

 private:
  const ResultFolder& folder_;
  Path own_file_;
};

}  // namespace resfront
