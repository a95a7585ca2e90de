// Everything that can be said of a model without simulating it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/analysis/cardan.hpp"
#include "models/analysis/equilibria.hpp"
#include "models/analysis/reproduction.hpp"

namespace resfront {

/// The normalised index (p/Q) ∂Q/∂p.
struct Sensitivity {
  std::string name{};
  double index = 0;
  bool is_derived = false;
};

struct Invasion {
  int invader = 0;
  int resident = -1;
  Vector ahead{};  ///< the resident's state
  double growth = 0;
  std::optional<LinearFront> front{};
  std::optional<CardanSpeeds> cardan{};
  std::vector<Sensitivity> sensitivity{};  ///< of the speed, largest first
};

Invasion predict_invasion(const Ode& ode, const Vector& ahead, int invader, int resident);

/// The first of several strains if it persists, else -1 for the disease-free state.
int default_resident(const Ode& ode, const EquilibriumFinder& finder);

struct Analysis {
  std::optional<NextGeneration> overall{};
  std::vector<double> strain_r0{};  ///< NaN where undefined
  std::vector<Equilibrium> equilibria{};
  std::vector<Sensitivity> sensitivity{};  ///< of R0, largest first
  std::vector<Invasion> invasions{};       ///< of every strain into every resident
  std::vector<int> tallies{};
  Matrix totals{};
  std::vector<std::string> remarks{};
};

Analysis analyse(const Ode& ode);

}  // namespace resfront
