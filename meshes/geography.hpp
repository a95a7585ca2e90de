// Outlines, rasters, workbooks and coordinate systems. Built on GDAL; without it, each of these says so.
#pragma once

#include <optional>

#include "formats/csv.hpp"
#include "formats/document.hpp"
#include "meshes/domain.hpp"
#include "meshes/polygons.hpp"

namespace resfront {

/// A file of polygons or pixels, and the part of it that is meant.
struct GeoFile {
  Path path{};
  std::string layer{};        ///< a layer, a member of an archive, or a netCDF variable
  std::string crs{};          ///< of a file that does not say
  std::string default_crs{};  ///< as `crs`, but given for another file, so that this one may differ
  std::optional<Node> where{};
  std::optional<Node> band{};                   ///< a number or a name
  std::optional<std::vector<double>> nodata{};  ///< absent: the customary marks are taken as nodata too
  Origin origin{};
};

struct MapSource {
  GeoFile land{};  ///< an outline or a raster
  std::optional<GeoFile> exclude{};
  double spacing = 0;  ///< in km; 0: a raster's own
  bool closes_gaps = true;
  GroundRules rules = GroundRules::current;
};

struct Map {
  Grid grid{};
  Plane plane{};
  std::string land_reading{}, exclude_reading{};  ///< what was understood of each file
};

/// Collective. A cell is active if its centre is inside the outline, or on a valid pixel. A projected system is kept
/// if it is true to length and area within 1%; otherwise the plane is Lambert's equal-area one about the map's centre.
Map read_map(MPI_Comm comm, const MapSource& source);

/// Moves points of the system `crs` to a plane chosen as for a map.
Plane project_to_plane(std::vector<Point>& points, const std::string& crs, GroundRules rules, const Origin& origin);

inline constexpr const char* lonlat_crs = "EPSG:4326";

/// From the system `crs`. Points that have no place in the plane become NaN.
std::vector<Point> to_plane(const Plane& plane, std::vector<Point> points, const std::string& crs,
                            const Origin& origin);

struct Features {
  std::vector<Polygon> polygons{};    ///< in the plane
  std::vector<std::size_t> row_of{};  ///< each polygon's row among the attributes
  CsvTable attributes{};
};

/// The polygons of a file that lie on or near the domain, and the attributes of all.
Features read_features(const Domain& domain, const GeoFile& file);

/// What becomes of ground for which a file has no value.
struct Missing {
  enum class Kind { reject, nearest, value };

  Kind kind = Kind::reject;
  double value = 0;
};

struct RasterSource {
  enum class Aggregate { unstated, mean, majority };

  GeoFile file{};
  double scale = 1, offset = 0;
  Missing missing{};
  Aggregate aggregate = Aggregate::unstated;
};

struct SampledMap {
  std::vector<double> values{};  ///< at the owned cells
  std::string reading{};         ///< what was understood of the file
};

/// Collective. The mean over each cell, weighted by the area that each pixel has in it, or the value that covers most.
SampledMap sample_raster(const Domain& domain, const RasterSource& source);

struct Sheet {
  std::string name{};
  std::vector<CsvRow> rows{};
};

/// The files that a .vrt file reads.
std::vector<Path> sources_of_mosaic(const Path& path);

/// Of an .xlsx or .ods file. Cells formatted as dates come spelt out.
std::vector<Sheet> read_workbook(const Path& path, const Origin& asked_at);

/// Collective. One Float64 band on the domain's grid, NaN where there is no cell or no value.
void write_geotiff(const Domain& domain, const Path& path, const double* values, const std::string& description);

}  // namespace resfront
