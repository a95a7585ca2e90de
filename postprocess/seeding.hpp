// When a strain is first seen in each zone of travel, and where it came from.
#pragma once

#include "core/words.hpp"
#include "solver/equations/zones.hpp"

namespace resfront {

enum class Route { introduced, travel, ground };
constexpr auto words_for(Route) { return std::array{"introduced", "travel", "ground"}; }

struct Seeding {
  int zone = 0;
  double time = 0;
  Route route = Route::introduced;
  int source = -1;   ///< the zone that sent most infected travellers then, or over whose border it came
  double share = 0;  ///< that the source had of those travellers
};

/// Follows one field. Everything here is collective.
class SeedingWatch {
 public:
  /// A zone is seeded when its mean reaches `level`. Those in `seen` already are, and the others are added to it.
  SeedingWatch(const Domain& domain, const Zones& zones, double level, std::vector<Seeding>& seen);

  /// By cell, of any of the strain's compartments. It counts where it is at least 1% of its peak.
  void observe_introduction(double time, const double* amounts);
  void observe_step(double time, const double* field, const Eigen::VectorXd& means);
  /// At the start, and after events or a checkpoint.
  void resume(double time, const Eigen::VectorXd& means);

  [[nodiscard]] bool is_complete() const { return std::ssize(seen_) == zones_.size(); }

 private:
  /// The zone next door from which a front is entering; -1 if none is.
  [[nodiscard]] int entered_from(int zone, const double* field, std::span<const double> ghosts, double mean) const;
  [[nodiscard]] Seeding by_travel(int zone, const Eigen::VectorXd& means) const;
  void add(const Seeding& seeding);

  const Domain& domain_;
  const Zones& zones_;
  double level_;
  std::vector<Seeding>& seen_;
  std::vector<bool> is_seeded_;
  Halo halo_;
  std::vector<double> zones_with_ghosts_;
  std::vector<std::vector<Span>> cells_;  // by zone
  double last_time_ = 0;
  Eigen::VectorXd last_means_;
};

}  // namespace resfront
