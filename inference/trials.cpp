#include "inference/trials.hpp"

#include <numeric>

#include "core/collective.hpp"
#include "core/messages.hpp"
#include "scenario/room.hpp"

namespace resfront {

Trials::Trials(MPI_Comm comm, const Scenario& scenario, Shelf& shelf)
    : comm_(comm),
      shelf_(shelf),
      is_mixed_(scenario.problem.domain().dimension == 0),
      spare_copies_(memory_of(comm) / memory_for(scenario.problem).most() - 1) {}

// On a domain, groups are equal and take whole rounds, so that no rank idles. Each holds a copy of the domain.
int Trials::count_groups(std::int64_t trials) const {
  if (is_mixed_) return size_of(comm_);
  const auto most = static_cast<int>(std::gcd(trials, std::int64_t{size_of(comm_)}));
  int groups = most;
  while (groups > 1 && (groups > spare_copies_ || most % groups != 0)) --groups;
  return groups;
}

std::vector<Residuals> Trials::run(std::int64_t count, Eigen::Index length, const Trial& trial) {
  const int wanted = count_groups(count);
  if (wanted > 1 && wanted != std::exchange(group_count_, wanted)) {
    group_shelf_ = {};
    groups_.emplace(comm_, wanted);
  }
  MPI_Comm own = wanted > 1 ? groups_->own() : comm_;
  Matrix table = Matrix::Zero(length, count);
  const auto fill_column = [&](std::int64_t k) {
    const Silence silence;
    try {
      table.col(k) = trial(own, wanted > 1 ? group_shelf_ : shelf_, k);
    } catch (const std::runtime_error&) {
      table.col(k).fill(undefined);
    }
    if (rank_of(own) > 0) table.col(k).setZero();
  };
  if (wanted > 1) {
    share_out(
        *groups_, count, [] { return true; }, fill_column);
  } else {
    for (std::int64_t k = 0; k < count; ++k) fill_column(k);
  }
  reduce(comm_, {table.data(), static_cast<std::size_t>(table.size())}, MPI_SUM);

  std::vector<Residuals> results(count);
  for (std::int64_t k = 0; k < count; ++k) {
    if (std::isfinite(table.col(k).squaredNorm())) results[k] = table.col(k);
  }
  return results;
}

}  // namespace resfront
