// Plane geometry of polygons: clipping, which points they hold, and which pixels they cover.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "meshes/grid.hpp"

namespace resfront {

/// Its last point is joined to its first.
using Ring = std::vector<Point>;
/// Holes are rings like any other: a point is inside if an odd number of rings go round it.
using Polygon = std::vector<Ring>;

/// The outline and the lakes of a map, in its plane, to be drawn.
struct Shores {
  std::vector<Polygon> land{}, lakes{};
};

/// Without the points that are nearer than `gap` to the one kept before. The ends stay.
std::vector<Point> thinned(std::span<const Point> line, double gap);

struct Segment {
  Point from{}, to{};
};

std::vector<Segment> segments_of(const Polygon& polygon);
double distance_to(Segment segment, Point point);

/// Positive if the ring runs anticlockwise.
double signed_area(std::span<const Point> ring);

/// The part within the box from `low` to `high`. Parts that the box separates stay joined along its sides.
Ring clipped(Ring ring, Point low, Point high);

/// How often closed chains of segments go anticlockwise round each of the points, which are in order of y. Each
/// segment costs a search, and one step for each point level with it.
std::vector<int> winding_numbers(std::span<const Segment> segments, std::span<const Point> points);

/// Receives the exact areas that a ring covers of the unit squares in one row, from column `first` on.
using RowOfAreas = std::function<void(int row, int first, std::span<const double> areas)>;

/// For a ring that does not cross itself, on `width` by `height` unit squares with a corner at the origin.
void cover_squares(const Ring& ring, int width, int height, const RowOfAreas& receive);

}  // namespace resfront
