// Which district each cell of a domain lies in.
#pragma once

#include "meshes/domain.hpp"
#include "meshes/polygons.hpp"

namespace resfront {

struct Districts {
  std::vector<int> of_cell{};                  ///< a polygon, or -1
  std::vector<std::array<int, 2>> overlaps{};  ///< for each cell that lies in two polygons, those
};

/// For the owned cells, by their centres. Where polygons overlap the last one wins.
Districts locate_in_districts(const Domain& domain, const std::vector<Polygon>& polygons);

/// Gives each cell that has no polygon the nearest of the `usable` ones within `reach`. Returns the greatest distance.
double join_nearest_district(const Domain& domain, const std::vector<Polygon>& polygons,
                             const std::vector<bool>& usable, double reach, std::vector<int>& of_cell);

}  // namespace resfront
