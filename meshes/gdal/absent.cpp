// Stands in for the rest of this folder in a build without GDAL.
#include "meshes/geography.hpp"

namespace resfront {
namespace {

[[noreturn]] void refuse(const Origin& origin) {
  reject(origin,
         "this resfront was built without GDAL, which maps and rasters need; rebuild with it, or use a mesh in km");
}

}  // namespace

std::pair<Grid, Plane> read_map(MPI_Comm, const MapSource& source) { refuse(source.origin); }
Plane project_to_plane(std::vector<Point>&, const std::string&, const Origin& origin) { refuse(origin); }
Point from_lonlat(const Plane&, Point, const Origin& origin) { refuse(origin); }
std::vector<double> sample_raster(const Domain&, const RasterSource& source) { refuse(source.origin); }
void write_geotiff(const Domain&, const Path&, const double*, const std::string&) { refuse({}); }

}  // namespace resfront
