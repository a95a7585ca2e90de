#include "meshes/spatial_index.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS  // Boost 1.74 includes some itself.
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <cmath>

namespace resfront {
namespace {

namespace geometry = boost::geometry;
using BoostPoint = geometry::model::point<double, 2, geometry::cs::cartesian>;
using BoostSegment = geometry::model::segment<BoostPoint>;

template <class Shape>
using RTree = geometry::index::rtree<std::pair<Shape, int>, geometry::index::linear<16>>;

BoostPoint to_boost(Point point) { return {point.x, point.y}; }

template <class Shape, class Predicate>
std::vector<int> positions_where(const RTree<Shape>& tree, const Predicate& predicate) {
  std::vector<std::pair<Shape, int>> found;
  tree.query(predicate, std::back_inserter(found));
  std::vector<int> positions(found.size());
  for (std::size_t k = 0; k < found.size(); ++k) positions[k] = found[k].second;
  return positions;
}

}  // namespace

struct PointIndex::Tree : RTree<BoostPoint> {
  using RTree<BoostPoint>::RTree;
};

PointIndex::PointIndex(std::span<const Point> points) {
  std::vector<std::pair<BoostPoint, int>> items;
  for (int k = 0; k < std::ssize(points); ++k) {
    if (std::isfinite(points[k].x + points[k].y)) items.emplace_back(to_boost(points[k]), k);
  }
  tree_ = std::make_shared<const Tree>(items.begin(), items.end());
}

std::vector<int> PointIndex::within(Point low, Point high) const {
  return positions_where(*tree_, geometry::index::intersects(geometry::model::box(to_boost(low), to_boost(high))));
}

std::vector<int> PointIndex::nearest(Point point, int count) const {
  return positions_where(*tree_, geometry::index::nearest(to_boost(point), count));
}

struct SegmentIndex::Tree : RTree<BoostSegment> {
  using RTree<BoostSegment>::RTree;
};

SegmentIndex::SegmentIndex(std::span<const Segment> segments) {
  std::vector<std::pair<BoostSegment, int>> items(segments.size());
  for (int k = 0; k < std::ssize(segments); ++k) items[k] = {{to_boost(segments[k].from), to_boost(segments[k].to)}, k};
  tree_ = std::make_shared<const Tree>(items.begin(), items.end());
}

std::vector<int> SegmentIndex::nearest(Point point, int count) const {
  return positions_where(*tree_, geometry::index::nearest(to_boost(point), count));
}

}  // namespace resfront
