// From an outline or a raster to a masked grid.
#include <ogrsf_frmts.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/collective.hpp"
#include "core/limits.hpp"
#include "core/messages.hpp"
#include "meshes/gdal/raster.hpp"
#include "meshes/locate.hpp"

namespace resfront {
namespace {

using Ring = std::vector<Point>;
using Polygon = std::vector<Ring>;  // its holes are rings like any other
using Rows = std::vector<std::vector<Span>>;

struct Outline {
  std::vector<Polygon> polygons{};
  Crs crs{};

  [[nodiscard]] std::vector<Point> points() const {
    std::vector<Point> all;
    for (const Polygon& polygon : polygons) {
      for (const Ring& ring : polygon) all.insert(all.end(), ring.begin(), ring.end());
    }
    return all;
  }

  void project(const Plane& plane, const Origin& origin) {
    const Projection projection(crs, plane, origin);
    for (Polygon& polygon : polygons) {
      for (Ring& ring : polygon) projection.to_plane(ring);
    }
    if (std::ranges::any_of(points(), [](Point p) { return !std::isfinite(p.x + p.y); })) {
      reject(origin, "part of the outline cannot be projected; check its crs, or cut it to the region of interest");
    }
  }
};

void collect(OGRGeometry& geometry, Outline& outline) {
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0) {
    for (OGRGeometry* part : *geometry.toGeometryCollection()) collect(*part, outline);
  } else if (type == wkbPolygon) {
    OGREnvelope extent;
    geometry.getEnvelope(&extent);
    const double reach = std::max(extent.MaxX - extent.MinX, extent.MaxY - extent.MinY);
    if (reach > 0) geometry.segmentize(reach / 100);  // a straight border in lon/lat is a curve in the plane
    Polygon& polygon = outline.polygons.emplace_back();
    for (const OGRLinearRing* ring : *geometry.toPolygon()) {
      polygon.emplace_back();
      for (int k = 0; k < ring->getNumPoints(); ++k) polygon.back().push_back({ring->getX(k), ring->getY(k)});
    }
  }
}

Outline read_outline(GDALDataset* dataset, const Path& file, const std::string& crs, const Origin& origin) {
  if (dataset == nullptr) {
    reject(origin,
           "cannot read '{}' as GeoJSON, Shapefile, GeoPackage, GeoTIFF or ESRI ASCII; convert it with ogr2ogr. {}",
           file.string(), CPLGetLastErrorMsg());
  }
  Outline outline;
  std::vector<std::string> layers;
  for (OGRLayer* layer : dataset->GetLayers()) {
    const std::size_t before = outline.polygons.size();
    for (const auto& feature : *layer) {
      if (feature->GetGeometryRef() == nullptr) continue;
      const std::unique_ptr<OGRGeometry> straight(feature->GetGeometryRef()->getLinearGeometry());
      if (straight) collect(*straight, outline);
    }
    if (outline.polygons.size() == before) continue;
    layers.emplace_back(layer->GetName());
    outline.crs = resolve_crs(layer->GetSpatialRef(), crs, origin);
  }
  if (CPLGetLastErrorType() == CE_Failure)
    reject(origin, "'{}' is damaged ({}); save it again", file.string(), CPLGetLastErrorMsg());
  if (layers.empty())
    reject(origin, "'{}' holds no polygon; an outline must be an area, not lines or points", file.string());
  if (layers.size() > 1)
    reject(origin, "'{}' has several layers of polygons ({}); extract one with ogr2ogr", file.string(), join(layers));
  if (!outline.crs)
    reject(origin, "'{}' does not say what coordinate system it is in; add crs = \"EPSG:4326\" for lon/lat, or its own",
           file.string());
  return outline;
}

Grid grid_over(std::span<const Point> points, double spacing, bool snap, const Origin& origin) {
  auto [low, high] = bounds_of(points);
  if (snap) low = {std::floor(low.x / spacing) * spacing, std::floor(low.y / spacing) * spacing};
  const double nx = std::ceil((high.x - low.x) / spacing - 1e-6), ny = std::ceil((high.y - low.y) / spacing - 1e-6);
  if (!(std::max(nx, ny) <= limits::map_cells_across && nx * ny <= 10.0 * limits::cells)) {
    reject(origin, "spacing = {} km gives {} by {} cells, over the limit of {} cells; use a larger spacing", spacing,
           nx, ny, limits::cells);
  }
  return {.shape = Grid::Shape::map,
          .nx = static_cast<int>(nx),
          .ny = static_cast<int>(ny),
          .spacing = spacing,
          .origin = low};
}

/// The cells whose centres lie in each polygon, by the even-odd rule. Spans of different polygons may overlap.
Rows scan(const Outline& outline, const Grid& grid) {
  const auto first_beyond = [&](double position, double origin, int count) {
    return static_cast<int>(std::clamp<double>(std::ceil((position - origin) / grid.spacing - 0.5), 0, count));
  };
  Rows rows(grid.ny);
  for (const Polygon& polygon : outline.polygons) {
    std::vector<std::pair<int, int>> crossings;
    for (const Ring& ring : polygon) {
      for (std::size_t k = 0; k < ring.size(); ++k) {
        const auto [a, b] =
            std::minmax(ring[k], ring[(k + 1) % ring.size()], [](Point p, Point q) { return p.y < q.y; });
        for (int j = first_beyond(a.y, grid.origin.y, grid.ny); j < first_beyond(b.y, grid.origin.y, grid.ny); ++j) {
          crossings.emplace_back(
              j, first_beyond(a.x + (grid.centre(0, j).y - a.y) / (b.y - a.y) * (b.x - a.x), grid.origin.x, grid.nx));
        }
      }
    }
    std::ranges::sort(crossings);
    for (std::size_t k = 0; k + 1 < crossings.size(); k += 2)
      rows[crossings[k].first].push_back({crossings[k].second, crossings[k + 1].second});
  }
  return rows;
}

/// What any of `included` covers and none of `excluded`.
std::vector<Span> difference(const std::vector<Span>& included, const std::vector<Span>& excluded) {
  std::map<int, std::array<int, 2>> changes;
  for (const int list : {0, 1}) {
    for (const Span span : list == 0 ? included : excluded) {
      ++changes[span.begin][list];
      --changes[span.end][list];
    }
  }
  std::vector<Span> spans;
  std::array<int, 2> cover{};
  for (const auto& [i, change] : changes) {
    const bool was_inside = cover[0] > 0 && cover[1] == 0;
    cover = {cover[0] + change[0], cover[1] + change[1]};
    if (was_inside) spans.back().end = i;
    if (!was_inside && cover[0] > 0 && cover[1] == 0) spans.push_back({i, i});
  }
  return spans;
}

Plane plane_for_raster(const Raster& raster, const Crs& crs, const MapSource& source) {
  const auto [low, high] = bounds_of(raster.frame());
  if (crs) return choose_plane(*crs, low, high, source.origin);
  if (low.x >= -360 && high.x <= 360 && low.y >= -90.5 && high.y <= 90.5) {
    reject(source.origin,
           "'{}' has no coordinate system, and its coordinates could be degrees or lengths; add crs = "
           "\"EPSG:4326\" for lon/lat, or its own",
           source.file.string());
  }
  warn(fmt::format("'{}' has no coordinate system; its coordinates are taken as metres. Name one with domain.crs",
                   source.file.string()));
  return {"", 0.001};
}

/// Sets the grid and the plane, and returns as {row, begin, end} this rank's share of the valid spans.
std::vector<std::array<int, 3>> scan_raster(MPI_Comm comm, Raster raster, const MapSource& source, Grid& grid,
                                            Plane& plane) {
  const Crs crs = resolve_crs(raster.crs(), source.crs, source.origin);
  plane = plane_for_raster(raster, crs, source);
  const Projection projection(crs, plane, source.origin);
  auto frame = raster.frame();
  const Point middle{raster.width() / 2.0, raster.height() / 2.0};
  std::array pixel{raster.from_pixels(middle), raster.from_pixels({middle.x, middle.y + 1})};
  projection.to_plane(frame);
  projection.to_plane(pixel);
  const double own_spacing = std::round(1e9 * std::hypot(pixel[1].x - pixel[0].x, pixel[1].y - pixel[0].y)) / 1e9;
  grid = grid_over(frame, source.spacing > 0 ? source.spacing : own_spacing, !projection.only_scales(), source.origin);

  std::vector<std::array<int, 3>> spans;
  std::vector<Point> centres(grid.nx);
  const auto first_row = [&](int rank) { return static_cast<int>(std::int64_t{grid.ny} * rank / size_of(comm)); };
  for (int j = first_row(rank_of(comm)); j < first_row(rank_of(comm) + 1); ++j) {
    for (int i = 0; i < grid.nx; ++i) centres[i] = grid.centre(i, j);
    projection.to_file(centres);
    for (int i = 0; i < grid.nx; ++i) {
      if (std::isnan(raster.value(raster.to_pixels(centres[i])))) continue;
      if (spans.empty() || spans.back()[0] != j || spans.back()[2] != i) spans.push_back({j, i, i});
      ++spans.back()[2];
    }
  }
  return spans;
}

}  // namespace

std::pair<Grid, Plane> read_map(MPI_Comm comm, const MapSource& source) {
  Grid grid;
  Plane plane;
  Rows included, excluded;
  std::vector<std::array<int, 3>> own_spans;
  agree(comm, [&] {
    auto dataset = open_dataset(source.file, GDAL_OF_RASTER | GDAL_OF_VECTOR, source.origin);
    if (dataset && dataset->GetRasterCount() > 0) {
      own_spans = scan_raster(comm, Raster(std::move(dataset), 1, source.file, source.origin), source, grid, plane);
    } else {
      Outline outline = read_outline(dataset.get(), source.file, source.crs, source.origin);
      if (source.spacing == 0) reject(source.origin, "a map from an outline needs 'spacing', the side of a cell in km");
      const auto [low, high] = bounds_of(outline.points());
      plane = choose_plane(*outline.crs, low, high, source.origin);
      outline.project(plane, source.origin);
      grid = grid_over(outline.points(), source.spacing, true, source.origin);
      included = scan(outline, grid);
    }
    if (!source.exclude) return;
    Outline lakes = read_outline(open_dataset(*source.exclude, GDAL_OF_VECTOR, source.origin).get(), *source.exclude,
                                 "", source.origin);
    lakes.project(plane, source.origin);
    excluded = scan(lakes, grid);
  });

  included.resize(grid.ny);
  excluded.resize(grid.ny);
  for (const std::string& bytes :
       gather_all(comm, {reinterpret_cast<const char*>(own_spans.data()), own_spans.size() * sizeof own_spans[0]})) {
    std::array<int, 3> span{};
    for (std::size_t at = 0; at < bytes.size(); at += sizeof span) {
      std::memcpy(span.data(), &bytes[at], sizeof span);
      included[span[0]].push_back({span[1], span[2]});
    }
  }
  Mask before_exclusion;
  for (int j = 0; j < grid.ny; ++j) {
    before_exclusion.add_row(difference(included[j], {}));
    grid.mask.add_row(difference(included[j], excluded[j]));
  }
  if (grid.mask.total() == 0)
    reject(source.origin, "no cell of {} km has its centre inside the map; use a smaller spacing", grid.spacing);
  if (source.exclude && grid.mask.total() == before_exclusion.total()) {
    warn(fmt::format("'{}' excludes no cell of the map", source.exclude->string()));
  }
  return {std::move(grid), std::move(plane)};
}

}  // namespace resfront
