// Lines along which a field has one value.
#pragma once

#include "meshes/point.hpp"
#include "postprocess/report/picture.hpp"

namespace resfront {

/// Values at evenly spaced points, row by row from the south. NaN is off the ground, and infinity above any level.
struct Lattice {
  int width = 0, height = 0;
  Point first{}, step{};
  std::vector<double> values{};
};

/// Of the pixels' centres between two corners. A pixel of `land` that has no value is infinite.
Lattice lattice_of(const Picture& picture, const Picture& land, Point lowest, Point highest);

using Polyline = std::vector<Point>;

/// By marching squares. The lower values are on a line's left, and a closed one ends at its first point.
std::vector<Polyline> contour(const Lattice& lattice, double level);

/// Closed lines round the pixels that have a value.
std::vector<Polyline> outline_of(const Picture& land, Point lowest, Point highest);

}  // namespace resfront
