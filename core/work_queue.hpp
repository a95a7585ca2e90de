// Independent jobs, handed to whichever rank is free. It takes plain messages only, which every network carries.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <functional>

namespace resfront {

/// Collective. Calls `work` with each of 0 to count - 1 on one of the ranks, and takes no more on a rank where
/// `may_go_on` says no. `work` must not communicate; if it throws on any rank, all throw, as with `agree`.
///
/// Rank 0 answers the others from a thread, so that its own job keeps nobody waiting. Where MPI allows no second
/// thread, it only answers.
void share_out(MPI_Comm comm, std::int64_t count, const std::function<bool()>& may_go_on,
               const std::function<void(std::int64_t)>& work);

}  // namespace resfront
