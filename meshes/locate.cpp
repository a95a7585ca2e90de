#include "meshes/locate.hpp"

#include <algorithm>
#include <cmath>

#include "core/collective.hpp"

namespace resfront {
namespace {

/// From `point` to a cell's centre, the short way round periodic sides.
Point offset_to(const Domain& domain, int cell, Point point) {
  Point offset{domain.x[cell] - point.x, domain.y[cell] - point.y};
  if (domain.grid && domain.grid->periodic_x) offset.x = std::remainder(offset.x, domain.highest.x - domain.lowest.x);
  if (domain.grid && domain.grid->periodic_y) offset.y = std::remainder(offset.y, domain.highest.y - domain.lowest.y);
  return offset;
}

/// The area of the disc of radius r between the axes and the corner (x, y), with the sign of x·y.
double disc_within_corner(double x, double y, double r) {
  const double a = std::min(std::abs(x), r), b = std::min(std::abs(y), r),
               meets = std::min(a, std::sqrt(r * r - b * b));
  const auto under_arc = [r](double s) { return (s * std::sqrt(r * r - s * s) + r * r * std::asin(s / r)) / 2; };
  return std::copysign(b * meets + under_arc(a) - under_arc(meets), x * y);
}

double share_of_square(Point offset, double side, double r) {
  const double x = std::abs(offset.x), y = std::abs(offset.y), half = side / 2;
  if (std::hypot(std::max(x - half, 0.0), std::max(y - half, 0.0)) >= r) return 0;
  if (std::hypot(x + half, y + half) <= r) return 1;
  const double area = disc_within_corner(x + half, y + half, r) - disc_within_corner(x - half, y + half, r) -
                      disc_within_corner(x + half, y - half, r) + disc_within_corner(x - half, y - half, r);
  return std::clamp(area / (side * side), 0.0, 1.0);
}

double share_of_cell(const Domain& domain, int cell, Point centre, double radius) {
  const Point offset = offset_to(domain, cell, centre);
  if (domain.dimension == 2) return share_of_square(offset, std::sqrt(domain.volume[cell]), radius);
  const double h = domain.spacing, from = std::max(-h / 2, -offset.x - radius), to = std::min(h / 2, radius - offset.x);
  if (to <= from) return 0;
  return (to - from) / h * (domain.kind == DomainKind::radial ? 1 + (from + to) / 2 / domain.x[cell] : 1);
}

/// The corners' weights in the point; nothing if it is outside the triangle.
std::optional<std::array<double, 3>> barycentric(const MeshPart& mesh, const Triangle& triangle, Point point) {
  const Point a = mesh.points[triangle.corners[0]], b = mesh.points[triangle.corners[1]],
              c = mesh.points[triangle.corners[2]];
  const double whole = cross(a, b, c);
  const std::array weights{cross(b, c, point) / whole, cross(c, a, point) / whole, cross(a, b, point) / whole};
  return std::ranges::min(weights) >= -1e-9 ? std::optional(weights) : std::nullopt;
}

PointWeights weights_on_mesh(const Domain& domain, Point point) {
  for (const Triangle& triangle : domain.mesh->triangles) {
    const auto shares = barycentric(*domain.mesh, triangle, point);
    if (!shares) continue;
    PointWeights weights;
    for (int k = 0; k < 3; ++k) {
      if (triangle.corners[k] < domain.size() && (*shares)[k] > 0)
        weights.emplace_back(triangle.corners[k], (*shares)[k]);
    }
    return weights;
  }
  return {};
}

}  // namespace

PointWeights interpolation_weights(const Domain& domain, Point point) {
  if (domain.mesh) return weights_on_mesh(domain, point);
  PointWeights weights;
  for (int i = 0; i < domain.size(); ++i) {
    const Point offset = offset_to(domain, i, point);
    const auto tent = [&](double reach) {
      return std::max(1 - std::abs(offset.x) / reach, 0.0) * std::max(1 - std::abs(offset.y) / reach, 0.0);
    };
    // Off a coast all four neighbours may be missing. A trace of a wider tent then finds the cells beyond them.
    const double weight = tent(domain.spacing) + 1e-30 * tent(2 * domain.spacing);
    if (weight > 0) weights.emplace_back(i, weight);
  }
  return weights;
}

std::vector<double> interpolate(const Domain& domain, std::span<const PointWeights> points, const double* values) {
  const std::size_t count = points.size();
  std::vector<double> sums(2 * count);
  for (std::size_t p = 0; p < count; ++p) {
    for (const auto& [cell, weight] : points[p]) {
      if (std::isnan(values[cell])) continue;
      sums[p] += weight * values[cell];
      sums[count + p] += weight;
    }
  }
  reduce(domain.comm, sums, MPI_SUM);
  for (std::size_t p = 0; p < count; ++p) sums[p] /= sums[count + p];
  sums.resize(count);
  return sums;
}

std::pair<Point, Point> bounds_of(std::span<const Point> points) {
  Point low{HUGE_VAL, HUGE_VAL}, high{-HUGE_VAL, -HUGE_VAL};
  for (const Point p : points) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  return {low, high};
}

std::vector<double> values_in(const Domain& domain, std::span<const int> cells, std::span<const double* const> fields) {
  std::vector<double> values;
  for (const int cell : cells) {
    for (const double* field : fields) values.push_back(cell >= 0 ? field[cell] : 0);
  }
  reduce(domain.comm, values, MPI_SUM);
  return values;
}

// Cells that are consecutive lie close together, so most points can be ruled out for a block of them at once.
std::vector<int> nearest_points(const Domain& domain, std::span<const Point> points) {
  constexpr int block = 64;
  const auto squared = [&](int cell, Point point) {
    const Point offset = offset_to(domain, cell, point);
    return offset.x * offset.x + offset.y * offset.y;
  };
  std::vector<int> nearest(domain.size()), candidates;
  std::vector<double> distances(points.size());
  for (int first = 0; first < domain.size(); first += block) {
    const int end = std::min(first + block, domain.size()), middle = (first + end) / 2;
    double radius = 0;
    for (int i = first; i < end; ++i) radius = std::max(radius, squared(middle, {domain.x[i], domain.y[i]}));
    std::ranges::transform(points, distances.begin(), [&](Point point) { return std::sqrt(squared(middle, point)); });
    const double reach = (std::ranges::min(distances) + 2 * std::sqrt(radius)) * (1 + 1e-9);
    candidates.clear();
    for (int p = 0; p < std::ssize(points); ++p) {
      if (distances[p] <= reach) candidates.push_back(p);
    }
    for (int i = first; i < end; ++i)
      nearest[i] = std::ranges::min(candidates, {}, [&](int p) { return squared(i, points[p]); });
  }
  return nearest;
}

bool contains(const Domain& domain, Point point) {
  if (domain.mesh) {
    const bool found = std::ranges::any_of(domain.mesh->triangles, [&](const Triangle& triangle) {
      return barycentric(*domain.mesh, triangle, point).has_value();
    });
    return reduce(domain.comm, found ? 1 : 0, MPI_MAX) == 1;
  }
  if (domain.kind == DomainKind::map) {
    const int cell = nearest_cell(domain, point);
    const bool near =
        cell >= 0 && std::hypot(domain.x[cell] - point.x, domain.y[cell] - point.y) <= 1.5 * domain.spacing;
    return reduce(domain.comm, near ? 1 : 0, MPI_MAX) == 1;
  }
  const double slack = 1e-9 * domain.spacing;
  return point.x >= domain.lowest.x - slack && point.x <= domain.highest.x + slack &&
         point.y >= domain.lowest.y - slack && point.y <= domain.highest.y + slack;
}

int nearest_cell(const Domain& domain, Point point) {
  // Ties go to the lowest id, so that the choice does not depend on the ranks.
  std::pair<double, double> best{HUGE_VAL, HUGE_VAL};
  int nearest = -1;
  for (int i = 0; i < domain.size(); ++i) {
    const double dx = domain.x[i] - point.x, dy = domain.y[i] - point.y;
    const std::pair candidate(dx * dx + dy * dy, static_cast<double>(domain.id[i]));
    if (candidate < best) std::tie(best, nearest) = std::pair(candidate, i);
  }
  const bool is_tied = best.first == reduce(domain.comm, best.first, MPI_MIN);
  return rank_with_least(domain.comm, is_tied ? best.second : HUGE_VAL) == rank_of(domain.comm) ? nearest : -1;
}

std::vector<double> disc_shares(const Domain& domain, Point centre, double radius) {
  std::vector<double> shares(domain.size());
  for (int i = 0; radius > 0 && i < domain.size(); ++i) shares[i] = share_of_cell(domain, i, centre, radius);

  // Squares stand in for a mesh's cells but do not tile, and a map's cells stop short of its coast. Neither may swallow
  // a small disc.
  const int nearest = nearest_cell(domain, centre);
  const double disc = M_PI * radius * radius,
               cell = reduce(domain.comm, nearest < 0 ? 0 : domain.volume[nearest], MPI_MAX);
  if (radius == 0 || (is_ground(domain.kind) && disc < cell)) {
    std::ranges::fill(shares, 0);
    if (nearest >= 0) shares[nearest] = radius == 0 ? 1 : disc / cell;
  }
  return shares;
}

std::vector<double> region_values(const Domain& domain, const std::vector<std::pair<std::string, double>>& values,
                                  const Origin& origin) {
  if (!domain.mesh) reject(origin, "values by region need a domain of kind \"mesh\"; use a raster or an expression");
  const auto& regions = domain.mesh->region_names;
  std::vector<std::string> known{"default"};
  for (const auto& names : regions) known.insert(known.end(), names.begin(), names.end());
  std::vector<double> by_region(regions.size(), NAN);
  for (const auto& [name, value] : values) {
    if (std::ranges::count(known, name) == 0)
      reject(origin, "the mesh has no region '{}'; {}", name, suggest(name, known));
    for (std::size_t r = 0; r < regions.size(); ++r) {
      if (std::ranges::count(regions[r], name) > 0 || (name == "default" && std::isnan(by_region[r])))
        by_region[r] = value;
    }
  }
  for (std::size_t r = 0; r < regions.size(); ++r) {
    if (!std::isnan(by_region[r])) continue;
    reject(origin, "the region '{}' has no value; give it one, or add default = ...",
           regions[r].empty() ? "(unnamed)" : regions[r][0]);
  }

  std::vector<double> sum(domain.size()), area(domain.size());
  const auto& p = domain.mesh->points;
  for (const auto& [corners, region] : domain.mesh->triangles) {
    const double weight = cross(p[corners[0]], p[corners[1]], p[corners[2]]);
    for (const int node : corners) {
      if (node >= domain.size()) continue;
      area[node] += weight;
      sum[node] += (by_region[region] - sum[node]) * (weight / area[node]);  // a running mean: exact inside a region
    }
  }
  return sum;
}

}  // namespace resfront
