#include "meshes/gdal/raster.hpp"

#include <algorithm>
#include <cmath>

#include "core/collective.hpp"
#include "core/messages.hpp"
#include "meshes/locate.hpp"

namespace resfront {
namespace {

constexpr int block_width = 512, block_height = 16;
constexpr std::size_t blocks_kept = 256;
constexpr int nearest_reach = 100;
constexpr int most_samples_across = 16;

/// Samples one raster at the cells of one rank.
class Sampler {
 public:
  Sampler(const Domain& domain, const RasterSource& source)
      : domain_(domain),
        source_(source),
        raster_(open_dataset(source.file, GDAL_OF_RASTER, source.origin), source.band, source.file, source.origin),
        projection_(crs(), domain.plane, source.origin) {}

  double at(int cell) {
    const Point centre{domain_.x[cell], domain_.y[cell]};
    std::array corners{centre, Point{centre.x + side(cell), centre.y}, Point{centre.x, centre.y + side(cell)}};
    projection_.to_file(corners);
    for (Point& corner : corners) corner = raster_.to_pixels(corner);
    const auto [middle, east, north] = corners;

    const double pixels_across = std::sqrt(std::abs(cross(middle, east, north)));
    const int across = pixels_across > 1.01
                           ? static_cast<int>(std::min<double>(std::ceil(pixels_across - 0.01), most_samples_across))
                           : 1;
    double mean = 0;
    int valid = 0;
    for (int k = 0; k < across * across; ++k) {
      const int column = k % across, row = k / across;
      const double a = (column + 0.5) / across - 0.5, b = domain_.dimension == 2 ? (row + 0.5) / across - 0.5 : 0;
      const double value = raster_.value({middle.x + a * (east.x - middle.x) + b * (north.x - middle.x),
                                          middle.y + a * (east.y - middle.y) + b * (north.y - middle.y)});
      if (!std::isnan(value)) mean += (value - mean) / ++valid;
    }
    if (valid > 0) return mean * source_.scale;
    return fill_gap(cell, middle, pixels_across);
  }

  int gaps = 0;
  int first_unfilled = -1;
  double farthest = 0;

 private:
  Crs crs() const {
    Crs found = resolve_crs(raster_.crs(), source_.crs, source_.origin);
    if (!found && !domain_.plane.crs.empty()) {
      reject(source_.origin,
             "'{}' does not say what coordinate system it is in; add, for example, crs = \"EPSG:32630\"",
             source_.file.string());
    }
    return found;
  }

  [[nodiscard]] double side(int cell) const { return domain_.mesh ? std::sqrt(domain_.volume[cell]) : domain_.spacing; }

  double fill_gap(int cell, Point pixels, double pixels_across) {
    // A node on the raster's very edge is not outside it.
    const bool nearest = source_.missing == RasterSource::Missing::nearest;
    const auto found = first_unfilled < 0 ? raster_.nearest(pixels, nearest ? nearest_reach : 1) : std::nullopt;
    if (found && found->second < 1e-6) return found->first * source_.scale;
    ++gaps;
    if (source_.missing == RasterSource::Missing::value) return source_.missing_value;
    if (found && nearest) {
      farthest = std::max(farthest, found->second / pixels_across * side(cell));
      return found->first * source_.scale;
    }
    if (first_unfilled < 0) first_unfilled = cell;
    return NAN;
  }

  const Domain& domain_;
  const RasterSource& source_;
  Raster raster_;
  Projection projection_;
};

}  // namespace

Raster::Raster(GDALDatasetUniquePtr dataset, int band, const Path& file, const Origin& origin)
    : dataset_(std::move(dataset)),
      band_(dataset_ && band <= dataset_->GetRasterCount() ? dataset_->GetRasterBand(band) : nullptr),
      file_(file.string()) {
  if (!dataset_)
    reject(origin, "cannot read '{}' as a raster; save it as GeoTIFF or ESRI ASCII. {}", file_, CPLGetLastErrorMsg());
  if (band_ == nullptr) reject(origin, "'{}' has {} band(s), so no band {}", file_, dataset_->GetRasterCount(), band);
  if (dataset_->GetGeoTransform(from_pixels_.data()) != CE_None ||
      GDALInvGeoTransform(from_pixels_.data(), to_pixels_.data()) == 0) {
    reject(origin, "'{}' is a picture without coordinates; georeference it, as with gdal_translate -a_ullr", file_);
  }
}

std::vector<Point> Raster::frame() const {
  constexpr int parts = 64;
  const double w = width(), h = height();
  std::vector<Point> points;
  for (int k = 0; k <= parts; ++k) {
    for (const Point p : {Point{w * k / parts, 0}, {w * k / parts, h}, {0, h * k / parts}, {w, h * k / parts}})
      points.push_back(from_pixels(p));
  }
  return points;
}

std::vector<double> Raster::read_block(int left, int top) {
  const int w = std::min(block_width, width() - left), h = std::min(block_height, height() - top);
  std::vector<double> values(std::size_t{block_width} * block_height);
  std::vector<std::uint8_t> valid(values.size());
  // GDAL's mask compares nodata in the band's own type, which matters for Float32.
  if (band_->RasterIO(GF_Read, left, top, w, h, values.data(), w, h, GDT_Float64, 0, block_width * sizeof(double)) !=
          CE_None ||
      band_->GetMaskBand()->RasterIO(GF_Read, left, top, w, h, valid.data(), w, h, GDT_Byte, 0, block_width) !=
          CE_None) {
    reject({file_}, "the raster is damaged or cut short ({}); copy it again", CPLGetLastErrorMsg());
  }
  const double scale = band_->GetScale(), offset = band_->GetOffset();
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = valid[k] != 0 && std::isfinite(values[k]) ? values[k] * scale + offset : NAN;
  return values;
}

double Raster::value(Point pixels) {
  if (!(pixels.x >= 0 && pixels.x < width() && pixels.y >= 0 && pixels.y < height())) return NAN;
  const int column = static_cast<int>(pixels.x), row = static_cast<int>(pixels.y);
  const std::pair corner(column - column % block_width, row - row % block_height);
  auto block = blocks_.find(corner);
  if (block == blocks_.end()) {
    if (blocks_.size() >= blocks_kept) blocks_.clear();
    block = blocks_.emplace(corner, read_block(corner.first, corner.second)).first;
  }
  return block->second[row % block_height * block_width + column % block_width];
}

std::optional<std::pair<double, double>> Raster::nearest(Point pixels, int reach) {
  std::optional<std::pair<double, double>> best;
  for (int ring = 0; ring <= reach && (!best || ring - 1 <= best->second); ++ring) {
    for (int dy = -ring; dy <= ring; ++dy) {
      for (int dx = -ring; dx <= ring; dx += std::abs(dy) == ring ? 1 : 2 * ring) {
        const Point centre{std::floor(pixels.x) + dx + 0.5, std::floor(pixels.y) + dy + 0.5};
        const double found = value(centre);
        if (std::isnan(found)) continue;
        const double distance = std::hypot(std::max(std::abs(centre.x - pixels.x) - 0.5, 0.0),
                                           std::max(std::abs(centre.y - pixels.y) - 0.5, 0.0));
        if (!best || distance < best->second) best = {found, distance};
      }
    }
  }
  return best;
}

std::vector<double> sample_raster(const Domain& domain, const RasterSource& source) {
  std::vector<double> values(domain.size());
  std::optional<Sampler> sampler;
  agree(domain.comm, [&] {
    sampler.emplace(domain, source);
    for (int cell = 0; cell < domain.size(); ++cell) values[cell] = sampler->at(cell);
  });
  const auto gaps = static_cast<std::int64_t>(reduce(domain.comm, sampler->gaps, MPI_SUM));
  const double farthest = reduce(domain.comm, sampler->farthest, MPI_MAX);
  const std::string lack =
      fmt::format("'{}' has no data for {} of the {} cells", source.file.string(), gaps, domain.total_cells);
  if (gaps == domain.total_cells)
    reject(source.origin, "{}: it lies elsewhere; check its crs and the domain's units", lack);
  agree(domain.comm, [&] {
    if (sampler->first_unfilled < 0) return;
    reject(source.origin, "{}, such as the one{}; {}", lack, domain.where(sampler->first_unfilled),
           source.missing == RasterSource::Missing::nearest
               ? fmt::format("none lies within {} pixels of it, so set missing to a number", nearest_reach)
               : "add missing = \"nearest\", or missing = a number");
  });
  if (gaps > 0) {
    warn(source.missing == RasterSource::Missing::value
             ? fmt::format("{}; they take {}", lack, source.missing_value)
             : fmt::format("{}; they take the nearest value, at most {:.3g} km away", lack, farthest));
  }
  return values;
}

}  // namespace resfront
