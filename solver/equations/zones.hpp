// Zones, such as towns or districts, and the people who pass between them.
#pragma once

#include <Eigen/SparseCore>

#include "meshes/domain.hpp"

namespace resfront {

/// A row for each zone.
using ByZone = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using ZoneFlows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// Owned cells that are consecutive and lie in one zone.
struct ZoneRun {
  int zone = 0;
  Span cells{};
};

/// Every rank has all zones and flows, and its own cells.
struct Zones {
  std::vector<std::string> names{};
  std::vector<int> of_cell{};  ///< -1: in none
  std::vector<ZoneRun> runs{};
  std::vector<double> people{};   ///< n V, by cell
  Eigen::VectorXd populations{};  ///< N = Σ n V
  ZoneFlows flows{};              ///< F, symmetric: people exchanged in a unit of time, at a travel rate of 1

  [[nodiscard]] int size() const { return static_cast<int>(names.size()); }
  /// 1/N, or 0 where nobody lives.
  [[nodiscard]] double per_person(int zone) const { return populations[zone] > 0 ? 1 / populations[zone] : 0; }
  /// Σ F/N: the share of a zone's people that leaves it in a unit of time.
  [[nodiscard]] Eigen::VectorXd leaving() const;

  /// Σ n V u over a run.
  [[nodiscard]] double sum_over(const ZoneRun& run, const double* field) const;
  /// Collective. From each rank's Σ n V u to the means.
  [[nodiscard]] ByZone means_from(MPI_Comm comm, ByZone sums) const;
  /// Collective. A column for each of `fields` of a state.
  [[nodiscard]] ByZone means(MPI_Comm comm, const double* state, std::span<const int> fields) const;
};

/// Collective. Without flows.
Zones populated_zones(const Domain& domain, std::vector<std::string> names, std::vector<int> of_cell,
                      std::span<const double> density);

}  // namespace resfront
