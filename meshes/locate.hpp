// Points, discs and named regions on a domain.
#pragma once

#include <map>

#include "core/error.hpp"
#include "meshes/domain.hpp"

namespace resfront {

// The searches take all points at once. Their cost is then about that of the points plus that of the cells, and not
// that of their product.

/// Collective. On a map a point within one spacing of a cell counts, because a coast cuts through cells.
std::vector<bool> contains(const Domain& domain, std::span<const Point> points);

/// Collective. For each point, the nearest cell on the rank that owns it, and -1 on the others.
std::vector<int> nearest_cells(const Domain& domain, std::span<const Point> points);

/// Collective. What the fields hold in cells that `nearest_cells` has found, cell after cell, on every rank.
std::vector<double> values_in(const Domain& domain, std::span<const int> cells, std::span<const double* const> fields);

/// For each owned cell, the nearest of `points`, or the first of several.
std::vector<int> nearest_points(const Domain& domain, std::span<const Point> points);

/// Owned cells, each with its weight in the value at a point.
using PointWeights = std::vector<std::pair<int, double>>;

/// Bilinear on a grid and linear on a mesh, for points that the domain contains. It does not communicate.
std::vector<PointWeights> interpolation_weights(const Domain& domain, std::span<const Point> points);

/// Collective. Cells that are missing or NaN leave their weight to the others. A point without weights on any rank, as
/// on a well-mixed domain, gives NaN.
std::vector<double> interpolate(const Domain& domain, std::span<const PointWeights> points, const double* values);
/// The same, at the `chosen` ones of those points.
std::vector<double> interpolate(const Domain& domain, std::span<const PointWeights> points, std::span<const int> chosen,
                                const double* values);

/// Collective. The share of each owned cell that a disc covers; on a line, an interval, and on a radial domain, a ring.
/// A disc smaller than a cell keeps its area. Radius 0 means the nearest cell, whole.
std::vector<double> disc_shares(const Domain& domain, Point centre, double radius);

/// Each node's mean, by area, of values given by physical name. Where names overlap the later one wins; "default"
/// stands for the rest.
std::vector<double> region_values(const Domain& domain, const std::vector<std::pair<std::string, double>>& values,
                                  const Origin& origin);

/// The least and the greatest coordinates.
std::pair<Point, Point> bounds_of(std::span<const Point> points);

}  // namespace resfront
