// The faces through which wind carries things from cell to cell.
#pragma once

#include "meshes/domain.hpp"

namespace resfront {

/// For each link, its face's normal away from the cell, times the face's length. A mesh's faces run from the middles of
/// its edges to the centroids of its triangles, which makes the gradient exact for a linear field. That needs a mesh
/// with MeshLinks::all.
std::vector<Point> link_normals(const Domain& domain);

}  // namespace resfront
