#include "inference/trials.hpp"

#include <numeric>

#include "core/collective.hpp"
#include "core/messages.hpp"
#include "core/work_queue.hpp"
#include "scenario/room.hpp"

namespace resfront {
namespace {

/// On a domain, groups are equal and take whole rounds, so that no rank idles. Each holds a copy of the domain, beside
/// the scenario's own.
int count_groups(MPI_Comm comm, const Scenario& scenario, std::int64_t trials) {
  const Domain& domain = scenario.problem.domain();
  if (domain.dimension == 0) return size_of(comm);
  const double copies = memory_of(comm) / memory_for(domain, scenario.model().size()).most() - 1;
  const auto most = static_cast<int>(std::gcd(trials, std::int64_t{size_of(comm)}));
  int groups = most;
  while (groups > 1 && (groups > copies || most % groups != 0)) --groups;
  return groups;
}

}  // namespace

std::vector<Residuals> run_trials(MPI_Comm comm, const Scenario& scenario, std::int64_t count, Eigen::Index length,
                                  const std::function<Vector(MPI_Comm, std::int64_t)>& trial) {
  const RankGroups groups(comm, count_groups(comm, scenario, count));
  Matrix table = Matrix::Zero(length, count);
  const auto fill_column = [&](std::int64_t k) {
    const Silence silence;
    try {
      table.col(k) = trial(groups.own(), k);
    } catch (const std::runtime_error&) {
      table.col(k).fill(undefined);
    }
    if (rank_of(groups.own()) > 0) table.col(k).setZero();
  };
  const auto always = [] { return true; };
  share_out(groups, count, always, fill_column);
  reduce(comm, {table.data(), static_cast<std::size_t>(table.size())}, MPI_SUM);

  std::vector<Residuals> results(count);
  for (std::int64_t k = 0; k < count; ++k) {
    if (std::isfinite(table.col(k).squaredNorm())) results[k] = table.col(k);
  }
  return results;
}

}  // namespace resfront
