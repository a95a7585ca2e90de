// Distributes a triangulation with DMPlex and turns each rank's part into cells and links.
#include <petscdmplex.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/collective.hpp"
#include "formats/text.hpp"
#include "meshes/locate.hpp"
#include "meshes/triangulation.hpp"

namespace resfront {
namespace {

constexpr int nodes_per_patch = 32768;

/// A rank's triangles with one layer of overlap, its nodes in DMPlex's order.
struct LocalMesh {
  std::vector<Triangle> triangles{};
  std::vector<bool> is_own_triangle{};
  std::vector<Point> points{};
  std::vector<double> volumes{};
  std::vector<std::int64_t> ids{};
  std::vector<Address> owners{};  ///< the index is that of the node in its owner's LocalMesh
};

Handle<DM, DMDestroy> plex_of(MPI_Comm comm, const Triangulation& mesh) {
  std::vector<PetscInt> corners;
  std::vector<double> coordinates;
  std::vector<Point> centres;
  for (const Point point : mesh.points) coordinates.insert(coordinates.end(), {point.x, point.y});
  for (const auto& [c, region] : mesh.triangles) {
    corners.insert(corners.end(), c.begin(), c.end());
    const auto& p = mesh.points;
    centres.push_back({p[c[0]].x + p[c[1]].x + p[c[2]].x, p[c[0]].y + p[c[1]].y + p[c[2]].y});
  }
  Handle<DM, DMDestroy> plex;
  check(DMPlexCreateFromCellListPetsc(comm, 2, static_cast<PetscInt>(centres.size()),
                                      static_cast<PetscInt>(mesh.points.size()), 3, PETSC_FALSE, corners.data(), 2,
                                      coordinates.data(), plex.receive()));

  // Bisection needs no partitioning library and gives the compact parts that deep halos want.
  std::vector<int> order(centres.size());
  std::iota(order.begin(), order.end(), 0);
  const auto starts = split_compactly(order, centres, size_of(comm));
  std::vector<PetscInt> sizes(starts.size()), cells(order.begin(), order.end());
  std::adjacent_difference(starts.begin(), starts.end(), sizes.begin());
  PetscPartitioner partitioner = nullptr;
  check(DMPlexGetPartitioner(plex, &partitioner));
  check(PetscPartitionerSetType(partitioner, PETSCPARTITIONERSHELL));
  check(PetscPartitionerShellSetPartition(partitioner, size_of(comm), sizes.data() + 1, cells.data()));
  return plex;
}

LocalMesh distribute(MPI_Comm comm, const Triangulation& mesh) {
  Handle<DM, DMDestroy> whole = plex_of(comm, mesh), part;
  StarForest migration;
  check(DMPlexDistribute(whole, 1, migration.receive(), part.receive()));
  PetscInt cells = 0, points = 0;
  check(DMPlexGetDepthStratum(part, 0, &cells, &points));  // triangles come first, then nodes
  const auto migrated = [&](const std::function<double(int)>& of_triangle, const std::function<double(int)>& of_node) {
    std::vector<double> sent, received(points);
    for (int t = 0; t < std::ssize(mesh.triangles); ++t) sent.push_back(of_triangle(t));
    for (int n = 0; n < std::ssize(mesh.points); ++n) sent.push_back(of_node(n));
    check(PetscSFBcastBegin(migration, MPI_DOUBLE, sent.data(), received.data(), MPI_REPLACE));
    check(PetscSFBcastEnd(migration, MPI_DOUBLE, sent.data(), received.data(), MPI_REPLACE));
    return received;
  };
  const auto nothing = [](int) { return 0.0; };
  const auto region_or_id = migrated([&](int t) { return mesh.triangles[t].region; }, [](int n) { return n; });
  const auto x = migrated(nothing, [&](int n) { return mesh.points[n].x; }),
             y = migrated(nothing, [&](int n) { return mesh.points[n].y; });
  const auto volumes = migrated(nothing, [&](int n) { return mesh.volumes[n]; });

  std::vector<double> own(points), owner;
  for (PetscInt p = 0; p < points; ++p)
    own[p] = static_cast<double>(Address{rank_of(comm), static_cast<int>(p < cells ? p : p - cells)}.key());
  owner = own;
  PetscSF sharing = nullptr;
  check(DMGetPointSF(part, &sharing));
  check(PetscSFBcastBegin(sharing, MPI_DOUBLE, own.data(), owner.data(), MPI_REPLACE));
  check(PetscSFBcastEnd(sharing, MPI_DOUBLE, own.data(), owner.data(), MPI_REPLACE));

  LocalMesh local;
  for (PetscInt t = 0; t < cells; ++t) {
    const PetscInt* cone = nullptr;
    check(DMPlexGetCone(part, t, &cone));
    const auto node = [&](int k) { return static_cast<int>(cone[k] - cells); };
    local.triangles.push_back({{node(0), node(1), node(2)}, static_cast<int>(region_or_id[t])});
    local.is_own_triangle.push_back(owner[t] == own[t]);
  }
  for (PetscInt p = cells; p < points; ++p) {
    local.points.push_back({x[p], y[p]});
    local.volumes.push_back(volumes[p]);
    local.ids.push_back(static_cast<std::int64_t>(region_or_id[p]));
    local.owners.push_back(Address::from_key(static_cast<std::int64_t>(owner[p])));
  }
  return local;
}

LocalMesh undivided(const Triangulation& mesh) {
  LocalMesh local{mesh.triangles, std::vector<bool>(mesh.triangles.size(), true), mesh.points, mesh.volumes};
  for (int node = 0; node < std::ssize(mesh.points); ++node) {
    local.ids.push_back(node);
    local.owners.push_back({0, node});
  }
  return local;
}

/// The links of the first `count` nodes.
Links assemble(const std::vector<Triangle>& triangles, const std::vector<Point>& points, int count, double cap) {
  std::vector<std::tuple<int, int, double>> halves;
  halves.reserve(6 * triangles.size());
  for (const Triangle& triangle : triangles) {
    for (int k = 0; k < 3; ++k) {
      const int a = triangle.corners[(k + 1) % 3], b = triangle.corners[(k + 2) % 3];
      const double half = cotangent(points[triangle.corners[k]], points[a], points[b]) / 2;
      halves.insert(halves.end(), {{a, b, half}, {b, a, half}});
    }
  }
  std::ranges::sort(halves);
  Links links;
  auto next = halves.begin();
  for (int node = 0; node < count; ++node) {
    while (next != halves.end() && std::get<0>(*next) == node) {
      const int to = std::get<1>(*next);
      double sum = 0;
      for (; next != halves.end() && std::get<0>(*next) == node && std::get<1>(*next) == to; ++next)
        sum += std::get<2>(*next);
      if (sum < 1e-9) continue;  // the diagonal of a rectangle, or an obtuse boundary cell
      links.to.push_back(to);
      links.conductance.push_back(std::min(sum, cap));
    }
    links.first.push_back(static_cast<int>(links.to.size()));
  }
  return links;
}

/// The owned nodes, patch by patch and level by level.
std::vector<int> in_sweep_order(std::vector<int> owned, const LocalMesh& local, double cap,
                                std::vector<int>& patch_starts) {
  const Links links = assemble(local.triangles, local.points, static_cast<int>(local.points.size()), cap);
  patch_starts = split_compactly(owned, local.points, static_cast<int>(owned.size()) / nodes_per_patch + 1);
  std::vector<int> order;
  for (std::size_t p = 1; p < patch_starts.size(); ++p) {
    std::vector<int> patch(owned.begin() + patch_starts[p - 1], owned.begin() + patch_starts[p]);
    std::ranges::sort(patch, {}, [&](int node) { return local.points[node].x + local.points[node].y; });
    for (const auto& level : sweep_levels(patch, links, local.points))
      order.insert(order.end(), level.begin(), level.end());
  }
  return order;
}

template <class T>
void share(MPI_Comm comm, std::vector<T>& items) {
  std::string bytes(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T));
  broadcast(comm, bytes);
  items.resize(bytes.size() / sizeof(T));
  std::ranges::copy(bytes, reinterpret_cast<char*>(items.data()));
}

void share(MPI_Comm comm, std::vector<std::string>& names) {
  std::string text = join(names, "\n");
  broadcast(comm, text);
  names = text.empty() ? std::vector<std::string>() : split(text, '\n');
}

void add_boundary(Domain& domain, const Triangulation& mesh) {
  std::vector<BoundaryFace> faces;
  for (const auto& [from, to, side] : mesh.named_edges) {
    const Point a = mesh.points[from], b = mesh.points[to];
    for (const int node : {from, to})
      faces.push_back({node, side, std::hypot(a.x - b.x, a.y - b.y) / 2, 0, mesh.points[node]});
  }
  share(domain.comm, faces);
  std::unordered_map<std::int64_t, int> cell_of;
  for (int cell = 0; cell < domain.size(); ++cell) cell_of[domain.id[cell]] = cell;
  for (BoundaryFace face : faces) {
    const auto found = cell_of.find(face.cell);
    if (found == cell_of.end()) continue;
    face.cell = found->second;
    domain.faces.push_back(face);
  }
}

/// Gives every rank what holds for the mesh as a whole.
Domain outline_of(MPI_Comm comm, Triangulation& mesh) {
  CompensatedSum area;
  for (const double volume : mesh.volumes) area.add(volume);
  const auto [low, high] = bounds_of(mesh.points);
  std::vector<double> facts{static_cast<double>(mesh.points.size()),
                            area.value(),
                            mesh.typical_edge,
                            low.x,
                            low.y,
                            high.x,
                            high.y,
                            mesh.conductance_cap,
                            static_cast<double>(mesh.region_names.size())};
  share(comm, facts);
  share(comm, mesh.sides);
  mesh.conductance_cap = facts[7];
  mesh.region_names.resize(static_cast<std::size_t>(facts[8]));
  for (auto& names : mesh.region_names) share(comm, names);
  return {.comm = comm,
          .kind = "mesh",
          .dimension = 2,
          .total_cells = static_cast<std::int64_t>(facts[0]),
          .measure = facts[1],
          .spacing = facts[2],
          .lowest = {facts[3], facts[4]},
          .highest = {facts[5], facts[6]},
          .sides = mesh.sides,
          .mesh = MeshPart{.region_names = mesh.region_names}};
}

}  // namespace

Domain mesh_domain(MPI_Comm comm, Triangulation mesh, Plane plane) {
  Domain domain = outline_of(comm, mesh);
  domain.plane = std::move(plane);
  MeshPart& part = *domain.mesh;
  const LocalMesh local = size_of(comm) > 1 ? distribute(comm, mesh) : undivided(mesh);

  std::vector<int> owned, ghosts;
  for (int node = 0; node < std::ssize(local.points); ++node)
    (local.owners[node].rank == rank_of(comm) ? owned : ghosts).push_back(node);
  std::vector<int> order = in_sweep_order(owned, local, mesh.conductance_cap, part.patch_starts);
  for (const int node : order) {
    domain.x.push_back(local.points[node].x);
    domain.y.push_back(local.points[node].y);
    domain.volume.push_back(local.volumes[node]);
    domain.id.push_back(local.ids[node]);
  }
  order.insert(order.end(), ghosts.begin(), ghosts.end());
  std::vector<double> renumbered(order.size());
  for (int k = 0; k < std::ssize(order); ++k) {
    renumbered[order[k]] = k;
    part.points.push_back(local.points[order[k]]);
  }

  for (const int node : ghosts) domain.ghosts.push_back(local.owners[node]);
  const auto at_owner = Halo(comm, static_cast<int>(order.size()), domain.ghosts).extended(renumbered);
  for (std::size_t g = 0; g < ghosts.size(); ++g) domain.ghosts[g].index = static_cast<int>(at_owner[order.size() + g]);

  for (const bool own : {true, false}) {
    for (std::size_t t = 0; t < local.triangles.size(); ++t) {
      if (local.is_own_triangle[t] != own) continue;
      for (int& corner : part.triangles.emplace_back(local.triangles[t]).corners)
        corner = static_cast<int>(renumbered[corner]);
    }
    if (own) part.drawn = part.triangles.size();
  }
  domain.links = assemble(part.triangles, part.points, domain.size(), mesh.conductance_cap);
  add_boundary(domain, mesh);
  return domain;
}

}  // namespace resfront
