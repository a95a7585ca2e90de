// What linear theory expects of the fronts in a run.
#pragma once

#include "scenario/scenario.hpp"

namespace resfront {

struct ExpectedFront {
  int strain = 0;
  int field = 0;             ///< the strain's first compartment, by which it is tracked
  double level = undefined;  ///< at which it counts as having arrived
  bool is_invader = false;   ///< present at the start or introduced later, and not the resident
  double speed = undefined;  ///< only where parameters are uniform and never change
};

struct Expectation {
  int resident = -1;
  std::vector<ExpectedFront> fronts{};  ///< by strain
};

/// Collective. From the simulation's initial state.
Expectation expect_fronts(const Scenario& scenario, const Simulation& simulation);

/// Where the strain is first introduced.
std::optional<Point> source_of(const Scenario& scenario, int strain);

/// Its front's position is then its greatest distance from there, which under wind is downwind. Else it faces +x.
bool is_followed_from_its_source(const Scenario& scenario, int strain);

/// Of a uniform model.
Model facing_downwind(const Model& model);
/// The scenario's uniform model, turned the way that the strain's front is followed.
Model facing_its_front(const Scenario& scenario, int strain);

}  // namespace resfront
