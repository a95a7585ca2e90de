// travel.zones: which zone each cell belongs to.
#pragma once

#include "scenario/places.hpp"

namespace resfront {

struct Zoning {
  std::string file{};
  std::vector<std::string> names{};
  std::vector<std::string> outside{};  ///< those of the file that are not in the domain
  std::vector<Point> towns{};          ///< by zone; none for districts
  std::vector<int> of_cell{};          ///< -1: in none
  std::vector<Reading> readings{};
};

/// Collective.
Zoning read_zoning(const Node& zones, const Domain& domain);

}  // namespace resfront
