// The areas that a raster's values cover of a piece of ground. GDAL's own averaging weighs pixels by a cell's bounding
// box, which is not exact once the two grids are turned against each other, and it knows nothing of meshes.
#pragma once

#include <algorithm>

#include "meshes/footprints.hpp"
#include "meshes/gdal/raster.hpp"

namespace resfront {

struct Tally {
  double area = 0;        ///< of the ground
  double valid_area = 0;  ///< of the part that has values
  double integral = 0;
  double least = HUGE_VAL, most = -HUGE_VAL;
  std::optional<std::map<double, double>> area_by_value{};

  void add(double value, double covered);

  /// Exact where all values are alike.
  [[nodiscard]] double mean() const { return std::clamp(integral / valid_area, least, most); }
  /// The least of those that tie.
  [[nodiscard]] double majority() const;
};

/// Adds to `tally` the pixels under `piece`, which is in the plane.
void tally_pixels(Raster& raster, const Projection& projection, const Quadrilateral& piece, Tally& tally);

}  // namespace resfront
