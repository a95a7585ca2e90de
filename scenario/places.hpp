// Points on the domain: `at` and `lonlat`, and places from a table.
#pragma once

#include "formats/document.hpp"
#include "meshes/domain.hpp"
#include "scenario/reading.hpp"

namespace resfront {

struct Place {
  std::string name{};
  Point at{};
};

/// Collective. The point that an entry names by `at` or `lonlat`, which must be inside the domain.
std::optional<Point> read_point(const Node& entry, const Domain& domain);

/// Collective. The one place of a [[place]], or those rows of its `file` that lie in the domain.
std::vector<Place> read_places(const Node& entry, const Domain& domain, std::vector<Reading>& readings);

struct PlacesOfFile {
  std::vector<Place> inside{};
  std::vector<std::string> outside{};
};

/// Collective. For an entry that has a `file`.
PlacesOfFile read_place_file(const Node& entry, const Domain& domain, std::vector<Reading>& readings);

}  // namespace resfront
