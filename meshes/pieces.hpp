// The separate pieces of a domain: nothing diffuses from one to another.
#pragma once

#include "meshes/domain.hpp"

namespace resfront {

struct Pieces {
  std::vector<double> measures{};  ///< the largest first
  std::vector<int> of_cell{};      ///< for the owned cells
};

/// Collective. Follows the links, so it finds what the solver will meet.
Pieces find_pieces(const Domain& domain);

}  // namespace resfront
