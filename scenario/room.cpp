#include "scenario/room.hpp"

#include <petscsys.h>

#include <algorithm>

#include "core/collective.hpp"
#include "core/limits.hpp"
#include "core/memory_limit.hpp"

namespace resfront {
namespace {

constexpr double bytes_per_unknown = 48;  // six copies of the state
// Geometry, as measured with a margin; docs/performance.md has the figures.
constexpr double bytes_per_grid_cell = 160, bytes_per_mesh_node = 500, bytes_to_read_a_node = 500;

// For each cell of a grid. A wind that changes in space and time is held in several patterns.
constexpr double bytes_for_plain_wind = 220, bytes_for_changing_wind = 900, bytes_for_travel = 60;
constexpr double links_of_a_node = 2;  // against those of a cell, with the taps' empty lanes

double bytes_for_movement(const Model& model) {
  double bytes = model.has_travel() ? bytes_for_travel : 0;
  for (const TransportGroup& group : model.has_wind() ? group_by_transport(model) : std::vector<TransportGroup>()) {
    const Dependence on = model.dependence(group.velocity[0] + group.velocity[1]);
    if (group.carried != kernel::Carried::nothing)
      bytes += on.space && on.time ? bytes_for_changing_wind : bytes_for_plain_wind;
  }
  return bytes;
}

int ranks_on_this_node(MPI_Comm comm) {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  const int ranks = size_of(node);
  MPI_Comm_free(&node);
  return ranks;
}

}  // namespace

MemoryNeed memory_for_grid(std::int64_t cells, int fields) {
  return {cells, static_cast<double>(cells) * (bytes_per_unknown * fields + bytes_per_grid_cell)};
}

MemoryNeed memory_for_mesh(std::int64_t nodes, int fields) {
  const auto count = static_cast<double>(nodes);
  return {nodes, count * (bytes_per_unknown * fields + bytes_per_mesh_node), count * bytes_to_read_a_node};
}

MemoryNeed memory_for(const Problem& problem) {
  const Domain& domain = problem.domain();
  const int fields = problem.phases.front().model.size();
  MemoryNeed need =
      domain.mesh ? memory_for_mesh(domain.total_cells, fields) : memory_for_grid(domain.total_cells, fields);
  double most = 0;
  for (const Phase& phase : problem.phases)
    most = std::max(most, phase.is_repeat ? 0 : bytes_for_movement(phase.model));
  need.shared += static_cast<double>(domain.total_cells) * most * (domain.mesh ? links_of_a_node : 1);
  return need;
}

double memory_of(MPI_Comm comm) {
  return reduce(comm, memory_limit() / ranks_on_this_node(comm), MPI_MIN) * size_of(comm);
}

void require_room(MPI_Comm comm, const MemoryNeed& need, int fields, const Origin& origin) {
  const std::int64_t cells = need.cells;
  if (cells > limits::cells)
    reject(origin, "{} cells are over the limit of {}; use a larger spacing", cells, limits::cells);

  const double on_first = reduce(comm, rank_of(comm) == 0 ? memory_limit() : 0, MPI_MAX);
  const auto require = [&](double needed, double available, const char* where, const char* remedy) {
    if (needed <= available) return;
    throw DomainTooLarge(
        fmt::format("{}{} cells need up to {:.3g} GB{}, over the limit of {:.3g} GB of memory here; use "
                    "a larger spacing, or ask for {}",
                    origin.prefix(), cells, needed / 1e9, where, available / 1e9, remedy),
        need);
  };
  require(need.shared, memory_of(comm), "", "more memory or more nodes");
  require(need.to_read, on_first, " on the first node while they are read", "more memory on that node");

  if (cells * fields > PETSC_MAX_INT || cells / size_of(comm) * std::max(fields, 8) > std::numeric_limits<int>::max()) {
    reject(origin,
           "{} cells of {} fields are over the limit of 32-bit indices; use more ranks and a PETSc with 64-bit ones",
           cells, fields);
  }
}

}  // namespace resfront
