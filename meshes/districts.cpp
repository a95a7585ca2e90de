#include "meshes/districts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meshes/locate.hpp"

namespace resfront {
namespace {

std::pair<Point, Point> box_of(const Polygon& polygon) {
  std::vector<Point> corners;
  for (const Ring& ring : polygon) {
    const auto [low, high] = bounds_of(ring);
    corners.insert(corners.end(), {low, high});
  }
  return bounds_of(corners);
}

double distance_to_box(const std::pair<Point, Point>& box, Point point) {
  return std::hypot(std::max({box.first.x - point.x, 0.0, point.x - box.second.x}),
                    std::max({box.first.y - point.y, 0.0, point.y - box.second.y}));
}

}  // namespace

Districts locate_in_districts(const Domain& domain, const std::vector<Polygon>& polygons) {
  std::vector<int> northward(domain.size());
  std::iota(northward.begin(), northward.end(), 0);
  const auto y_of = [&](int cell) { return domain.y[cell]; };
  std::ranges::sort(northward, {}, y_of);

  Districts districts{std::vector(domain.size(), -1)};
  for (int polygon = 0; polygon < std::ssize(polygons); ++polygon) {
    const auto [low, high] = box_of(polygons[polygon]);
    std::vector<int> cells;
    std::vector<Point> centres;
    for (auto cell = std::ranges::lower_bound(northward, low.y, {}, y_of);
         cell != northward.end() && y_of(*cell) <= high.y; ++cell) {
      if (domain.x[*cell] < low.x || domain.x[*cell] > high.x) continue;
      cells.push_back(*cell);
      centres.push_back({domain.x[*cell], domain.y[*cell]});
    }
    const auto windings = winding_numbers(segments_of(polygons[polygon]), centres);
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (windings[k] % 2 == 0) continue;
      const int earlier = std::exchange(districts.of_cell[cells[k]], polygon);
      if (earlier >= 0) districts.overlaps.push_back({earlier, polygon});
    }
  }
  return districts;
}

double join_nearest_district(const Domain& domain, const std::vector<Polygon>& polygons,
                             const std::vector<bool>& usable, double reach, std::vector<int>& of_cell) {
  std::vector<std::pair<Point, Point>> boxes(polygons.size());
  std::ranges::transform(polygons, boxes.begin(), box_of);
  double farthest = 0;
  for (int cell = 0; cell < domain.size(); ++cell) {
    if (of_cell[cell] >= 0) continue;
    const Point centre{domain.x[cell], domain.y[cell]};
    double least = reach;
    for (int polygon = 0; polygon < std::ssize(polygons); ++polygon) {
      if (!usable[polygon] || distance_to_box(boxes[polygon], centre) >= least) continue;
      for (const Segment segment : segments_of(polygons[polygon])) {
        const double distance = distance_to(segment, centre);
        if (distance < least) std::tie(least, of_cell[cell]) = std::pair(distance, polygon);
      }
    }
    if (of_cell[cell] >= 0) farthest = std::max(farthest, least);
  }
  return farthest;
}

}  // namespace resfront
