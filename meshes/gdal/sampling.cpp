// A raster's values at the cells of a domain.
#include <algorithm>
#include <cmath>
#include <set>

#include "core/collective.hpp"
#include "core/messages.hpp"
#include "meshes/gdal/pixel_tally.hpp"
#include "meshes/locate.hpp"

namespace resfront {
namespace {

constexpr int nearest_reach = 100;
/// A share of a cell that is no more than rounding.
constexpr double negligible = 1e-6;
/// A share of the domain that is more than a coast drawn otherwise in two files.
constexpr double noteworthy = 1e-3;
/// A raster of no more whole numbers than this may be one of classes.
constexpr std::size_t most_classes = 32;

Crs crs_for(const Raster& raster, const Domain& domain, const GeoFile& file) {
  if (!raster.crs() && !domain.plane.crs.empty()) {
    reject(file.origin, "'{}' does not say what coordinate system it is in; add, for example, crs = \"EPSG:32630\"",
           file.path.string());
  }
  return raster.crs();
}

/// Samples one raster at the cells of one rank.
class Sampler {
 public:
  Sampler(const Domain& domain, const RasterSource& source)
      : domain_(domain),
        source_(source),
        name_(source.file.path.string()),
        raster_(open_file(source.file, GDAL_OF_RASTER), source.file),
        projection_(crs_for(raster_, domain, source.file), domain.plane, source.file.origin),
        footprints_(domain, strip_for_line()) {}

  double at(int cell) {
    Tally tally;
    if (takes_majority()) tally.area_by_value.emplace();
    for (const Quadrilateral& piece : footprints_.of(cell)) tally_pixels(raster_, projection_, piece, tally);
    const double lacking = 1 - tally.valid_area / tally.area;
    if (!(lacking < 1 - negligible)) return fill_gap(cell);
    watch_for_classes(tally);
    if (lacking > negligible) {
      ++partial_cells_;
      lacking_area_ += lacking * domain_.volume[cell];
    }
    const bool fills = source_.missing.kind == Missing::Kind::value && lacking > negligible;
    if (!takes_majority()) return std::lerp(scaled(tally.mean()), source_.missing.value, fills ? lacking : 0);
    if (!fills) return scaled(tally.majority());
    Tally filled{.area_by_value = std::map<double, double>()};
    for (const auto& [value, area] : *tally.area_by_value) filled.add(scaled(value), area);
    filled.add(source_.missing.value, lacking * tally.area);
    return filled.majority();
  }

  /// Collective. Rejects or tells of what was lacking, and returns what was understood.
  std::string conclude() {
    raster_.warn_of_untagged_nodata(domain_.comm);
    std::string reading =
        raster_.reading() + (takes_majority() ? "; the majority in each cell" : "; the mean over each cell");
    for (const std::string& remark : {report_gaps(), report_partial_cells()})
      reading += remark.empty() ? "" : "; " + remark;
    question_classes();
    return reading;
  }

 private:
  [[nodiscard]] bool takes_majority() const { return source_.aggregate == RasterSource::Aggregate::majority; }
  [[nodiscard]] double scaled(double value) const { return value * source_.scale + source_.offset; }

  [[nodiscard]] Point in_pixels(Point point) const {
    projection_.to_file({&point, 1});
    return raster_.to_pixels(raster_.on_raster(point));
  }

  /// A line reads the row of pixels just south of it, or failing that just north.
  [[nodiscard]] double strip_for_line() const {
    if (domain_.dimension == 2) return 0;
    const Point on = in_pixels({0, 0}), off = in_pixels({0, 1});
    const double width = 1e-3 / std::hypot(off.x - on.x, off.y - on.y), row = in_pixels({0, -width}).y;
    return row >= 0 && row <= raster_.height() ? -width : width;
  }

  double fill_gap(int cell) {
    ++gaps_;
    if (source_.missing.kind == Missing::Kind::value) return source_.missing.value;
    const Point centre{domain_.x[cell], domain_.y[cell]}, pixels = in_pixels(centre);
    const bool seeks = source_.missing.kind == Missing::Kind::nearest && first_unfilled_ < 0;
    if (const auto found = seeks ? raster_.nearest(pixels, nearest_reach) : std::nullopt) {
      const double pixels_in_km2 =
          cross(pixels, in_pixels({centre.x + 1, centre.y}), in_pixels({centre.x, centre.y + 1}));
      farthest_ = std::max(farthest_, found->second / std::sqrt(std::abs(pixels_in_km2)));
      return scaled(found->first);
    }
    if (first_unfilled_ < 0) first_unfilled_ = cell;
    return NAN;
  }

  std::string report_gaps() const {
    const auto gaps = static_cast<std::int64_t>(reduce(domain_.comm, gaps_, MPI_SUM));
    const double farthest = reduce(domain_.comm, farthest_, MPI_MAX);
    if (gaps == 0) return "";
    const Origin& origin = source_.file.origin;
    const std::string lack = fmt::format("no data for {} of the {} cells", gaps, domain_.total_cells);
    if (gaps == domain_.total_cells)
      reject(origin, "'{}' has {}: it lies elsewhere; check its crs and the domain's units", name_, lack);
    agree(domain_.comm, [&] {
      if (first_unfilled_ < 0) return;
      reject(origin, "'{}' has {}, such as the one{}; {}", name_, lack, domain_.where(first_unfilled_),
             source_.missing.kind == Missing::Kind::nearest
                 ? fmt::format("none lies within {} pixels of it, so check its crs, or set missing to a number",
                               nearest_reach)
                 : "if its crs is right, add missing = \"nearest\", or missing = a number");
    });
    std::string remark = source_.missing.kind == Missing::Kind::value
                             ? fmt::format("{}; they take {}", lack, source_.missing.value)
                             : fmt::format("{}; they take the nearest value, at most {:.3g} km away", lack, farthest);
    warn(fmt::format("'{}' has {}", name_, remark));
    return remark;
  }

  std::string report_partial_cells() const {
    const double cells = reduce(domain_.comm, partial_cells_, MPI_SUM),
                 area = reduce(domain_.comm, lacking_area_, MPI_SUM);
    if (cells == 0) return "";
    const bool fills = source_.missing.kind == Missing::Kind::value;
    std::string remark =
        fmt::format("nodata in part of {} cell(s), {:.2g}% of the domain, {}", cells, 100 * area / domain_.measure,
                    fills ? fmt::format("counts as {}", source_.missing.value) : "is left out");
    if (area > noteworthy * domain_.measure)
      inform(fmt::format("{}: {}{}", name_, remark, fills ? "" : "; if it means none, as of people, set missing = 0"));
    return remark;
  }

  void watch_for_classes(const Tally& tally) {
    mixes_values_ = mixes_values_ || tally.least < tally.most;
    if (seen_values_.size() <= most_classes) seen_values_.insert({tally.least, tally.most});
  }

  void question_classes() const {
    const auto all = gather_values(domain_.comm, std::vector(seen_values_.begin(), seen_values_.end()));
    const std::set distinct(all.begin(), all.end());
    const bool mixes = reduce(domain_.comm, mixes_values_ ? 1 : 0, MPI_MAX) > 0;
    if (source_.aggregate != RasterSource::Aggregate::unstated || source_.scale != 1 || !mixes ||
        distinct.size() > most_classes ||
        std::ranges::any_of(distinct, [](double value) { return value != std::floor(value); }))
      return;
    inform(fmt::format(
        "{}: its few whole numbers are averaged over each cell; if they are classes, set aggregate = \"majority\"",
        name_));
  }

  const Domain& domain_;
  const RasterSource& source_;
  std::string name_;
  Raster raster_;
  Projection projection_;
  Footprints footprints_;

  int gaps_ = 0, partial_cells_ = 0, first_unfilled_ = -1;
  double farthest_ = 0, lacking_area_ = 0;
  std::set<double> seen_values_;
  bool mixes_values_ = false;
};

}  // namespace

SampledMap sample_raster(const Domain& domain, const RasterSource& source) {
  std::vector<double> values(domain.size());
  std::optional<Sampler> sampler;
  agree(domain.comm, [&] {
    sampler.emplace(domain, source);
    for (int cell = 0; cell < domain.size(); ++cell) values[cell] = sampler->at(cell);
  });
  return {std::move(values), sampler->conclude()};
}

}  // namespace resfront
