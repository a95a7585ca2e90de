#include "meshes/gdal/access.hpp"

#include <cpl_http.h>
#include <gdal_frmts.h>
#include <ogrsf_frmts.h>

#include <cmath>
#include <fstream>

#include "core/hash.hpp"
#include "core/limits.hpp"
#include "formats/text.hpp"
#include "meshes/locate.hpp"

namespace resfront {
namespace {

CPLHTTPResult* refuse_fetch(const char*, CSLConstList, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*, void*) {
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("resfront does not use the network");
  return result;
}

OGRSpatialReference in_xy_order(OGRSpatialReference crs) {
  crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

OGRSpatialReference parse_crs(const std::string& text, const Origin& origin) {
  start_gdal();
  OGRSpatialReference crs;
  if (crs.SetFromUserInput(text.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) != OGRERR_NONE) {
    reject(origin, "'{}' is not a known coordinate system; write it as \"EPSG:32630\", or \"EPSG:4326\" for lon/lat",
           text);
  }
  return in_xy_order(crs);
}

bool is_same(const OGRSpatialReference& a, const OGRSpatialReference& b) {
  const std::array<const char*, 3> options{"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                           "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS", nullptr};
  return a.IsSame(&b, options.data()) != 0;
}

Plane plane_of(const OGRSpatialReference& crs) {
  char* text = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT2_2018", nullptr};
  crs.exportToWkt(&text, options.data());
  Plane plane{text, crs.GetLinearUnits() / 1000};
  CPLFree(text);
  return plane;
}

void transform(OGRCoordinateTransformation* transformation, std::span<Point> points) {
  if (transformation == nullptr) return;
  for (Point& point : points) {
    if (transformation->Transform(1, &point.x, &point.y) == 0) point = {NAN, NAN};
  }
}

/// GDAL's text formats do not know byte-order marks, so it gets a decoded copy in memory, with its .prj beside it.
std::string without_byte_order_mark(const Path& path) {
  std::string start(2, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), 2);
  if (start != "\xEF\xBB" && start != "\xFF\xFE" && start != "\xFE\xFF") return path.string();
  const Path folder = "/vsimem/" + Hash().add(path.string()).hex();
  for (const Path& file : {path, Path(path).replace_extension(".prj")}) {
    if (!exists(file)) continue;
    const std::string text = read_text(file, limits::csv_bytes);
    VSILFILE* copy = VSIFOpenL((folder / file.filename()).c_str(), "wb");
    VSIFWriteL(text.data(), 1, text.size(), copy);
    VSIFCloseL(copy);
  }
  return (folder / path.filename()).string();
}

void rescale(std::span<Point> points, double factor) {
  for (Point& point : points) point = {point.x * factor, point.y * factor};
}

}  // namespace

void start_gdal() {
  [[maybe_unused]] static const bool started = [] {
    CPLSetErrorHandler(CPLQuietErrorHandler);
    CPLHTTPSetFetchCallback(refuse_fetch, nullptr);                     // as for a GeoJSON "crs" that is a link
    CPLSetConfigOption("CPL_VSIL_CURL_ALLOWED_FILENAME", "(nothing)");  // as for /vsicurl/ in a side file
    CPLSetConfigOption("AAIGRID_DATATYPE", "Float64");
    OSRSetPROJEnableNetwork(FALSE);
    GDALSetCacheMax64(16 << 20);
    GDALRegister_GTiff();
    GDALRegister_AAIGrid();
    RegisterOGRGeoJSON();
    RegisterOGRShape();
    RegisterOGRGeoPackage();
    return true;
  }();
}

GDALDatasetUniquePtr open_dataset(const Path& path, unsigned kinds, const Origin& asked_at) {
  start_gdal();
  const std::string name = absolute(path).lexically_normal().string();
  if (name.starts_with("/vsi") || path.string().find(":/") != std::string::npos) {
    reject(asked_at, "'{}' is not a local file; download or unpack it first", path.string());
  }
  require_file(path, asked_at);
  CPLErrorReset();
  const std::array<const char*, 6> drivers{"GTiff", "AAIGrid", "GeoJSON", "ESRI Shapefile", "GPKG", nullptr};
  return GDALDatasetUniquePtr(
      GDALDataset::Open(without_byte_order_mark(name).c_str(), kinds | GDAL_OF_READONLY, drivers.data()));
}

Crs resolve_crs(const OGRSpatialReference* in_file, const std::string& given, const Origin& origin) {
  // GeoPackage has placeholder systems with "Undefined" in their names.
  const bool is_known = in_file != nullptr && (in_file->IsGeographic() != 0 || in_file->IsProjected() != 0) &&
                        !std::string_view(in_file->GetName()).starts_with("Undefined");
  if (given.empty()) return is_known ? Crs(in_xy_order(*in_file)) : std::nullopt;
  OGRSpatialReference crs = parse_crs(given, origin);
  if (is_known && !is_same(crs, *in_file) && in_file->GetAuthorityCode(nullptr) != nullptr &&
      in_file->IsProjected() != 0) {
    reject(origin, "crs = \"{}\" contradicts the file, which is in {}; remove crs", given, in_file->GetName());
  }
  return crs;
}

Crs crs_of(const Plane& plane) { return plane.crs.empty() ? std::nullopt : Crs(parse_crs(plane.crs, {})); }

Plane choose_plane(const OGRSpatialReference& crs, Point low, Point high, const Origin& origin) {
  if (crs.IsGeographic() != 0 && (low.x < -360 || high.x > 360 || low.y < -90.5 || high.y > 90.5)) {
    reject(origin, "coordinates such as ({}, {}) are not longitude and latitude; name their system with crs", high.x,
           high.y);
  }
  std::array centre{Point{(low.x + high.x) / 2, (low.y + high.y) / 2}};
  Projection(crs, {plane_of(parse_crs("EPSG:4326", {})).crs, 1}, origin).to_plane(centre);
  if (std::isnan(centre[0].x))
    reject(origin, "the data lie outside their coordinate system, {}; check crs", crs.GetName());
  OGRSpatialReference lambert;
  lambert.SetProjCS("Lambert azimuthal equal-area about the map's centre");
  lambert.SetWellKnownGeogCS("WGS84");
  lambert.SetLAEA(std::round(centre[0].y * 100) / 100, std::round(centre[0].x * 100) / 100, 0, 0);
  Plane equal_area = plane_of(lambert);
  if (crs.IsGeographic() != 0) return equal_area;

  const Projection projection(crs, equal_area, origin);
  const double km = 1000 / crs.GetLinearUnits();
  for (const Point p : {low, high, Point{(low.x + high.x) / 2, (low.y + high.y) / 2}}) {
    std::array probe{p, Point{p.x + km, p.y}, Point{p.x, p.y + km}};
    projection.to_plane(probe);
    if (!(std::abs(std::abs(cross(probe[0], probe[1], probe[2])) - 1) < 0.01)) return equal_area;
  }
  return plane_of(crs);
}

Projection::Projection(const Crs& file, const Plane& plane, const Origin& origin) : km_per_unit_(plane.km_per_unit) {
  const Crs target = crs_of(plane);
  if (file && !target) {
    if (file->IsGeographic() != 0)
      reject(origin, "this is in lon/lat, but the domain has no place on the Earth; use a map, or give it a crs");
    km_per_unit_ = file->GetLinearUnits() / 1000;
  }
  if (!file || !target || is_same(*file, *target)) return;
  forward_.reset(OGRCreateCoordinateTransformation(&*file, &*target));
  backward_.reset(OGRCreateCoordinateTransformation(&*target, &*file));
  if (!forward_ || !backward_)
    reject(origin, "cannot transform {} to {}; reproject the file", file->GetName(), target->GetName());
}

void Projection::to_plane(std::span<Point> points) const {
  transform(forward_.get(), points);
  rescale(points, km_per_unit_);
}

void Projection::to_file(std::span<Point> points) const {
  rescale(points, 1 / km_per_unit_);
  transform(backward_.get(), points);
}

Plane project_to_plane(std::vector<Point>& points, const std::string& crs, const Origin& origin) {
  const OGRSpatialReference own = parse_crs(crs, origin);
  const auto [low, high] = bounds_of(points);
  Plane plane = choose_plane(own, low, high, origin);
  Projection(own, plane, origin).to_plane(points);
  return plane;
}

Point from_lonlat(const Plane& plane, Point lonlat, const Origin& origin) {
  Projection(parse_crs("EPSG:4326", origin), plane, origin).to_plane({&lonlat, 1});
  if (std::isnan(lonlat.x)) reject(origin, "this is no place on the map; write lonlat = [longitude, latitude]");
  return lonlat;
}

}  // namespace resfront
