// Independent simulations of one scenario at trial values, shared among the ranks.
#pragma once

#include "inference/least_squares.hpp"
#include "scenario/scenario.hpp"

namespace resfront {

/// Collective. `trial` is called with a group of ranks and each of 0 to count - 1, and gives `length` numbers. Every
/// rank gets them all; a trial that fails, or is not finite, gives nothing. Trials raise no messages.
std::vector<Residuals> run_trials(MPI_Comm comm, const Scenario& scenario, std::int64_t count, Eigen::Index length,
                                  const std::function<Vector(MPI_Comm, std::int64_t)>& trial);

}  // namespace resfront
