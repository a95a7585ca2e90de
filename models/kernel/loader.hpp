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

/// Collective. For a plan that only saves time: its code if that is bundled, or if a compiler is at hand and the gain
/// is worth its second or two; else null. `gain` counts, over all cells, the values that it skips or keeps in
/// registers.
const kernel::Kernel* tailored_kernel(MPI_Comm comm, const KernelPlan& plan, std::int64_t gain);

struct CompiledLibrary {
  std::string bytes{};  ///< empty if there is none
  bool was_cached = false;
};

/// A shared library of `source` from the cache, or from the compiler and then into the cache. Warns if neither has one.
CompiledLibrary compile_or_fetch(const std::string& source, const std::vector<std::string>& flags);

}  // namespace resfront
