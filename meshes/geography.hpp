// Outlines, rasters and coordinate systems. Built on GDAL; without it, each of these says so.
#pragma once

#include <optional>

#include "formats/files.hpp"
#include "meshes/domain.hpp"

namespace resfront {

struct MapSource {
  Path file{};  ///< an outline or a raster
  std::optional<Path> exclude{};
  std::string crs{};   ///< of a file that does not say
  double spacing = 0;  ///< in km; 0: a raster's own
  Origin origin{};
};

/// Collective. A cell is active if its centre is inside the outline, or on a valid pixel. A projected system is kept
/// if it is true to area within 1%; otherwise the plane is Lambert's equal-area one about the map's centre.
std::pair<Grid, Plane> read_map(MPI_Comm comm, const MapSource& source);

/// Moves points of the system `crs` to a plane chosen as for a map.
Plane project_to_plane(std::vector<Point>& points, const std::string& crs, const Origin& origin);

Point from_lonlat(const Plane& plane, Point lonlat, const Origin& origin);

struct RasterSource {
  enum class Missing { reject, nearest, value };

  Path file{};
  std::string crs{};
  int band = 1;
  double scale = 1;
  Missing missing = Missing::reject;
  double missing_value = 0;
  Origin origin{};
};

/// Collective. The pixel under each cell's centre, or the mean over the cell where pixels are smaller.
std::vector<double> sample_raster(const Domain& domain, const RasterSource& source);

/// Collective. One Float64 band on the domain's grid, NaN where there is no cell or no value.
void write_geotiff(const Domain& domain, const Path& path, const double* values, const std::string& description);

}  // namespace resfront
