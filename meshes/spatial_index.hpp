// Searches among many points or segments in logarithmic time, by Boost's R-tree.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "meshes/polygons.hpp"

namespace resfront {

/// Items are known by their positions in the list that was indexed. A caller that must break ties asks for several of
/// the nearest, which come in no particular order.
class PointIndex {
 public:
  /// Points that are not finite are left out.
  explicit PointIndex(std::span<const Point> points);

  [[nodiscard]] std::vector<int> within(Point low, Point high) const;
  [[nodiscard]] std::vector<int> nearest(Point point, int count) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

class SegmentIndex {
 public:
  explicit SegmentIndex(std::span<const Segment> segments);

  [[nodiscard]] std::vector<int> nearest(Point point, int count) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace resfront
