// The cells of a grid that polygons cover.
#pragma once

#include "meshes/polygons.hpp"

namespace resfront {

/// For each row of a grid. They may overlap, and are in no order.
using SpansByRow = std::vector<std::vector<Span>>;

/// The cells whose centres lie in a polygon.
SpansByRow cells_inside(const std::vector<Polygon>& polygons, const Grid& grid);

/// The cells whose centres lie between two polygons that are less than `width` apart along a row or a column.
SpansByRow cells_in_slivers(const std::vector<Polygon>& polygons, const Grid& grid, double width);

/// What any of `included` covers and none of `excluded`.
Mask mask_of(const SpansByRow& included, const SpansByRow& excluded = {});

}  // namespace resfront
