// Where surfaces that were meshed apart meet. Left as they are, such seams are walls that nothing shows.
#pragma once

#include "meshes/unstructured/triangulation.hpp"

namespace resfront {

/// For each node, the one that stands for it: itself, or an earlier boundary node at the same place.
std::vector<int> coincident_nodes(const Triangulation& mesh);

/// Rejects cells that lie over others.
void refuse_overlaps(const Triangulation& mesh);

/// Rejects a boundary node that lies on another boundary edge: the two sides touch, but share no flux.
void refuse_hanging_nodes(const Triangulation& mesh);

}  // namespace resfront
