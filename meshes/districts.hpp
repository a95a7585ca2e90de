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

/// Gives each cell that has no polygon the nearest one within `distance`, or the first of several.
void join_districts_nearby(const Domain& domain, const std::vector<Polygon>& polygons, double distance,
                           std::vector<int>& of_cell);

/// The same at any distance, among the `usable` polygons. Returns the greatest distance.
double join_nearest_district(const Domain& domain, const std::vector<Polygon>& polygons,
                             const std::vector<bool>& usable, std::vector<int>& of_cell);

/// A bound on the bytes that `join_nearest_district` takes.
double memory_to_join_nearest(const std::vector<Polygon>& polygons);

}  // namespace resfront
