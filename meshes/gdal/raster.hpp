// One band of a raster, read block by block as pixels are asked for.
#pragma once

#include <map>

#include "meshes/gdal/access.hpp"

namespace resfront {

class Raster {
 public:
  Raster(GDALDatasetUniquePtr dataset, int band, const Path& file, const Origin& origin);

  [[nodiscard]] const OGRSpatialReference* crs() const { return dataset_->GetSpatialRef(); }
  [[nodiscard]] int width() const { return dataset_->GetRasterXSize(); }
  [[nodiscard]] int height() const { return dataset_->GetRasterYSize(); }

  /// Pixel (c, r) covers c <= x < c + 1 and r <= y < r + 1.
  [[nodiscard]] Point to_pixels(Point position) const { return apply(to_pixels_, position); }
  [[nodiscard]] Point from_pixels(Point pixels) const { return apply(from_pixels_, pixels); }

  /// Points along its edges, in its own coordinates.
  [[nodiscard]] std::vector<Point> frame() const;

  /// NaN outside and on nodata. Zero is data.
  double value(Point pixels);

  /// The nearest valid pixel within `reach` pixels: its value and its distance.
  std::optional<std::pair<double, double>> nearest(Point pixels, int reach);

 private:
  using Affine = std::array<double, 6>;
  static Point apply(const Affine& a, Point p) {
    return {a[0] + a[1] * p.x + a[2] * p.y, a[3] + a[4] * p.x + a[5] * p.y};
  }
  std::vector<double> read_block(int left, int top);

  GDALDatasetUniquePtr dataset_;
  GDALRasterBand* band_;
  std::string file_;
  Affine from_pixels_{}, to_pixels_{};
  std::map<std::pair<int, int>, std::vector<double>> blocks_;
};

}  // namespace resfront
