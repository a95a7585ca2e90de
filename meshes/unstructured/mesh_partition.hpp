// Shares a triangulation out. Rank 0 cuts and sends one rank's part at a time, so it needs little more memory than the
// mesh itself. PETSc's DMPlex would nearly double that rank's peak.
#pragma once

#include "meshes/unstructured/triangulation.hpp"

namespace resfront {

/// The nodes that a rank owns, every triangle that touches one, and their other corners.
struct LocalMesh {
  struct Node {
    Point at{};
    double volume = 0;
    std::int64_t id = 0;  ///< its number in the whole mesh
    Address owner{};      ///< the index is that in the owner's LocalMesh
  };

  std::vector<Node> nodes{};          ///< the owned ones first
  std::vector<Triangle> triangles{};  ///< each belongs to the owner of its first corner
};

/// Collective: rank 0 brings the mesh. Bisection gives the compact parts that deep halos want.
LocalMesh distribute(MPI_Comm comm, const Triangulation& mesh);

}  // namespace resfront
