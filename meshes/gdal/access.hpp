// GDAL confined to local files of the formats that we read, and coordinate systems in x, y order.
#pragma once

#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include <memory>

#include "meshes/geography.hpp"

namespace resfront {

/// Registers our five drivers and shuts every way to the network.
void start_gdal();

/// Null if no driver of the kinds asked for (GDAL_OF_RASTER, GDAL_OF_VECTOR) can read it.
GDALDatasetUniquePtr open_dataset(const Path& path, unsigned kinds, const Origin& asked_at);

/// Empty where unknown.
using Crs = std::optional<OGRSpatialReference>;

/// The file's own system, or else the one that the user gives. If both are there they must agree.
Crs resolve_crs(const OGRSpatialReference* in_file, const std::string& given, const Origin& origin);
Crs crs_of(const Plane& plane);

/// A plane for data that lie in the box from `low` to `high` of their own system.
Plane choose_plane(const OGRSpatialReference& crs, Point low, Point high, const Origin& origin);

/// Between a file's coordinates and a plane's km. Points that cannot be transformed become NaN.
class Projection {
 public:
  Projection(const Crs& file, const Plane& plane, const Origin& origin);

  void to_plane(std::span<Point> points) const;
  void to_file(std::span<Point> points) const;
  [[nodiscard]] bool only_scales() const { return forward_ == nullptr; }

 private:
  std::unique_ptr<OGRCoordinateTransformation> forward_, backward_;
  double km_per_unit_;
};

}  // namespace resfront
