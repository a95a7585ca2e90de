// Finds a model's compiled kernel: bundled, in the cache, or compiled now.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <vector>

#include "models/kernel/abi.hpp"
#include "models/kernel/plan.hpp"

namespace resfront {

struct LoadedKernel {
  const kernel::Kernel* code = nullptr;  ///< null: evaluate the plan's tape instead
  std::string source = "evaluated";      ///< or "bundled", "cached", "compiled"
  std::string instruction_set{};
};

/// Collective. Uses the widest vectors that every rank has, or narrower ones named in RESFRONT_SIMD. Rank 0 alone
/// touches the cache and the compiler, and sends the others the code. A process loads each kernel once, so a later
/// call on a smaller communicator compiles nothing.
LoadedKernel load_kernel(MPI_Comm comm, const KernelPlan& plan);

struct CompiledLibrary {
  std::string bytes{};  ///< empty if there is none
  bool was_cached = false;
};

/// A shared library of `source` from the cache, or from the compiler and then into the cache. Warns if neither has one.
CompiledLibrary compile_or_fetch(const std::string& source, const std::vector<std::string>& flags);

}  // namespace resfront
