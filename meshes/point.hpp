// Points in the plane.
#pragma once

namespace resfront {

struct Point {
  double x = 0, y = 0;
};

inline Point midpoint(Point a, Point b) { return {(a.x + b.x) / 2, (a.y + b.y) / 2}; }

/// Twice the area of the triangle; positive if it is anticlockwise.
inline double cross(Point a, Point b, Point c) { return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x); }

/// Of the angle at `apex`, in an anticlockwise triangle.
inline double cotangent(Point apex, Point a, Point b) {
  return ((a.x - apex.x) * (b.x - apex.x) + (a.y - apex.y) * (b.y - apex.y)) / cross(apex, a, b);
}

}  // namespace resfront
