// A whole mesh as triangles fit for a monotone operator. Only rank 0 holds one, and only until it is distributed.
//
// The operator is that of linear elements with lumped mass, which is also the finite-volume one on Voronoi cells:
// an edge's conductance is (cot α + cot β)/2, α and β being the angles that face it.
#pragma once

#include <functional>

#include "meshes/unstructured/gmsh.hpp"

namespace resfront {

struct Triangulation {
  struct NamedEdge {
    int from, to, side;
  };

  std::string file{};
  std::vector<Point> points{};
  std::vector<Triangle> triangles{};  ///< anticlockwise
  std::vector<std::vector<std::string>> region_names{};
  std::vector<std::string> sides{};  ///< "edge", the whole boundary, then the physical curves
  std::vector<NamedEdge> named_edges{};

  std::vector<double> volumes{};
  double conductance_cap = 0;
  double typical_edge = 0;
};

/// What becomes of surfaces that touch without sharing nodes. Overlaps are refused unless `unchecked`.
enum class Seams { joined, walls, unchecked };

/// Splits quadrilaterals and second-order cells, drops orphan nodes and repeated cells, and orients the rest.
Triangulation triangulate(const GmshFile& file, Seams seams = Seams::joined);

/// Flips edges until no conductance is negative, finds the boundary, and sets the volumes. Warns of what it cannot
/// mend, and of cells so small that it enlarges them.
void make_monotone(Triangulation& mesh);

/// Collective: rank 0 brings the mesh, the others an empty one.
Domain mesh_domain(MPI_Comm comm, Triangulation mesh, Plane plane = {}, MeshLinks links = MeshLinks::conducting);

/// Splits `members` into `parts` compact sets of equal size, by recursive bisection of their positions. Reorders them
/// part by part and returns where each starts, and the end.
std::vector<int> split_compactly(std::vector<int>& members, const std::vector<Point>& positions, int parts);

/// Breadth-first levels of `members` from the first one, so that every link stays within a level or joins two
/// adjacent ones. Each level is sorted across the search, which starts from the south-west.
std::vector<std::vector<int>> breadth_first_levels(const std::vector<int>& members, const Links& links,
                                                   const std::vector<Point>& positions);

}  // namespace resfront
