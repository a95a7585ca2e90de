// Independent jobs, handed to whichever group of ranks is free. It takes plain messages only, which every network
// carries.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <functional>

namespace resfront {

/// The ranks of a communicator, cut into runs of neighbours. Made and destroyed on all of them.
class RankGroups {
 public:
  /// `count` is at most the number of ranks. Sizes differ by one at most.
  RankGroups(MPI_Comm all, int count);
  RankGroups(const RankGroups&) = delete;
  RankGroups& operator=(const RankGroups&) = delete;
  ~RankGroups();

  [[nodiscard]] MPI_Comm all() const { return all_; }
  /// The group of the calling rank.
  [[nodiscard]] MPI_Comm own() const { return own_; }
  /// The first rank of each group; null on the others.
  [[nodiscard]] MPI_Comm leaders() const { return leaders_; }

 private:
  MPI_Comm all_, own_ = MPI_COMM_NULL, leaders_ = MPI_COMM_NULL;
};

/// Collective. Calls `work` with each of 0 to count - 1 on all ranks of one group, and takes no more in a group whose
/// leader's `may_go_on` says no. `work` may communicate within its group alone. If it fails there as `agree` does, all
/// ranks throw in the end.
///
/// Rank 0 answers the other leaders from a thread, so that its own job keeps nobody waiting. Where MPI allows no second
/// thread, the jobs are dealt out in turn.
void share_out(const RankGroups& groups, std::int64_t count, const std::function<bool()>& may_go_on,
               const std::function<void(std::int64_t)>& work);

}  // namespace resfront
