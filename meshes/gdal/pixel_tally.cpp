#include "meshes/gdal/pixel_tally.hpp"

#include <algorithm>
#include <cmath>

namespace resfront {
namespace {

/// Over this many km a projection is affine to a part in a thousand, and the mean's error is of second order in that.
constexpr double longest_affine_side = 8;
/// A piece that a system's seam runs through is halved until it is this many km long, and then taken as a point.
constexpr double shortest_side = 0.02;
/// In pixels: what rounding leaves between a cell's side and a pixel's that are meant to coincide.
constexpr double coincidence = 1e-6;

double distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }
Point middle_of(std::span<const Point> corners) {
  return midpoint(midpoint(corners[0], corners[2]), midpoint(corners[1], corners[3]));
}
double diameter_of(std::span<const Point> corners) {
  return std::max(distance(corners[0], corners[2]), distance(corners[1], corners[3]));
}

double snapped(double pixels) {
  return std::abs(pixels - std::round(pixels)) < coincidence ? std::round(pixels) : pixels;
}

/// `image` is the piece in the raster's coordinates, and `area` its own.
void add_image(Raster& raster, std::span<const Point> image, double shift, double area, Tally& tally) {
  Ring ring;
  for (const Point corner : image) {
    const Point pixels = raster.to_pixels({corner.x + shift, corner.y});
    ring.push_back({snapped(pixels.x), snapped(pixels.y)});
  }
  const double in_pixels = std::abs(signed_area(ring));
  if (in_pixels == 0) return;
  cover_squares(ring, raster.width(), raster.height(), [&](int row, int first, std::span<const double> covered) {
    const double rounding = 1e-12 * std::min(in_pixels, 1.0);
    for (std::size_t done = 0; done < covered.size();) {
      const auto values = raster.run_from(first + static_cast<int>(done), row);
      for (std::size_t k = 0; k < values.size() && done < covered.size(); ++k, ++done) {
        if (covered[done] > rounding && !std::isnan(values[k]))
          tally.add(values[k], covered[done] * (area / in_pixels));
      }
    }
  });
}

}  // namespace

void Tally::add(double value, double covered) {
  valid_area += covered;
  integral += value * covered;
  least = std::min(least, value);
  most = std::max(most, value);
  if (area_by_value) (*area_by_value)[value] += covered;
}

double Tally::majority() const {
  std::pair<double, double> best{NAN, 0};
  for (const auto& entry : *area_by_value) {
    if (entry.second > best.second * (1 + 1e-9)) best = entry;
  }
  return best.first;
}

void tally_pixels(Raster& raster, const Projection& projection, const Quadrilateral& piece, Tally& tally) {
  const Point middle = middle_of(piece);
  std::array points{piece[0], piece[1], piece[2], piece[3], middle};
  projection.to_file(points);
  const auto image = std::span(points).first(4);
  const Point centre = raster.on_raster(points[4]);
  const bool wraps = raster.degrees_wide() > 0;
  for (Point& corner : image) corner.x = wraps ? wrapped(corner.x, centre.x) : corner.x;

  const double area = std::abs(signed_area(piece)), side = diameter_of(piece) / std::sqrt(2);
  const bool is_affine = distance(middle_of(image), centre) < 0.01 * diameter_of(image);
  if (projection.only_scales() || (is_affine && side <= longest_affine_side)) {
    tally.area += area;
    add_image(raster, image, 0, area, tally);
    if (raster.degrees_wide() < 180) return;
    for (const double turn : {-360.0, 360.0}) add_image(raster, image, turn, area, tally);  // its two ends may meet
  } else if (side > shortest_side && !std::ranges::all_of(points, [](Point p) { return std::isnan(p.x); })) {
    for (int k = 0; k < 4; ++k) {
      tally_pixels(raster, projection,
                   {piece[k], midpoint(piece[k], piece[(k + 1) % 4]), middle, midpoint(piece[k], piece[(k + 3) % 4])},
                   tally);
    }
  } else {
    tally.area += area;
    if (const double value = raster.value(raster.to_pixels(centre)); !std::isnan(value)) tally.add(value, area);
  }
}

}  // namespace resfront
