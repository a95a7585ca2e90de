// Travel between zones, for the fields that take part. For a cell i of the zone z,
//   u_i' += rate · Σ_y (F_zy/N_z) (ū_y - u_i),   ū being the mean weighted by n V.
// F is symmetric, so Σ n V u is conserved; and no sign changes.
#pragma once

#include "solver/equations/environment.hpp"
#include "solver/equations/zones.hpp"

namespace resfront {

/// The zones' means at the end of a step: ByZone's values, with a column for each field that travels.
struct ZoneMeans {
  double time = 0;
  std::vector<double> values{};

  bool operator==(const ZoneMeans&) const = default;
};

class Travel {
 public:
  Travel(const Model& model, const Environment& environment);

  [[nodiscard]] const Zones& zones() const { return zones_; }
  [[nodiscard]] const std::vector<int>& fields() const { return fields_; }
  /// By zone, at a rate of 1.
  [[nodiscard]] const Eigen::VectorXd& leaving() const { return leaving_; }
  [[nodiscard]] double rate(Moment moment) const;
  /// The greatest share of any zone's people that leaves in a unit of time, at samples between two times.
  [[nodiscard]] double fastest_leaving(double from, double to, double within) const;

  /// Collective, as is `add_to`.
  [[nodiscard]] ByZone means(const double* u) const { return zones_.means(environment_.domain->comm, u, fields_); }
  void add_to(Moment moment, const double* u, double* f) const;

 private:
  const Environment& environment_;
  const Zones& zones_;
  std::vector<int> fields_;
  Eigen::VectorXd leaving_;
  Tape rate_;
};

}  // namespace resfront
