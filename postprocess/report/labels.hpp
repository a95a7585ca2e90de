// Finds room for the labels of a map, so that none hides another or leaves the frame.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "meshes/point.hpp"

namespace resfront {

/// A page shows larger type on a phone, where fewer labels fit. So each is placed twice, and the style chooses.
class Labels {
 public:
  Labels(Point top_left, Point bottom_right);

  /// No later label comes within `radius` of it.
  void keep_clear(Point at, double radius);

  /// Each returns SVG, which lacks the label at any size for which there is no room.
  std::string beside(Point at, const std::string& text, std::string_view attributes);
  std::string centred_on_one_of(std::span<const Point> points, const std::string& text, std::string_view attributes);

 private:
  struct Room {
    Point low, high;
  };
  struct Sheet {
    double font;
    const char* marks;
    std::vector<Room> taken{};
  };

  /// Takes the first of the centres that is free.
  std::string place(Sheet& sheet, std::span<const Point> centres, const std::string& text, std::string_view attributes);

  Room frame_;
  std::vector<Sheet> sheets_;
};

}  // namespace resfront
