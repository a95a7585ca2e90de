// Whether a domain fits into the job's memory and PETSc's indices. It is asked before the memory is taken.
#pragma once

#include <mpi.h>

#include <cstdint>

#include "core/error.hpp"
#include "solver/simulation.hpp"

namespace resfront {

/// The most that an explicit run needs beyond start-up, in bytes.
struct MemoryNeed {
  std::int64_t cells = 0;
  double shared = 0;   ///< evenly by all ranks
  double to_read = 0;  ///< by rank 0 alone, and given back before the run

  [[nodiscard]] double most() const { return shared + to_read; }
};

MemoryNeed memory_for_grid(std::int64_t cells, int fields);
MemoryNeed memory_for_mesh(std::int64_t nodes, int fields);
/// With what its wind and travel add.
MemoryNeed memory_for(const Problem& problem);

/// Collective. The bytes that all ranks can take, if each takes as many as the others.
double memory_of(MPI_Comm comm);

class DomainTooLarge : public InputError {
 public:
  DomainTooLarge(const std::string& message, MemoryNeed what_it_needs) : InputError(message), need(what_it_needs) {}
  MemoryNeed need;
};

/// Collective. Throws DomainTooLarge for want of memory.
void require_room(MPI_Comm comm, const MemoryNeed& need, int fields, const Origin& origin);

}  // namespace resfront
