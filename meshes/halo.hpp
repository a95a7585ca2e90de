// Copies of values that other ranks own.
#pragma once

#include <petscsf.h>

#include <cstdint>
#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "core/petsc.hpp"

namespace resfront {

struct Address {
  int rank = 0;
  int index = 0;

  /// Exact in a double too, so that addresses can travel through a halo.
  [[nodiscard]] std::int64_t key() const { return (std::int64_t{rank} << 32) + index; }
  static Address from_key(std::int64_t key) {
    return {static_cast<int>(key >> 32), static_cast<int>(key & 0xFFFFFFFF)};
  }
};

/// Gives local numbers to addresses: its own index to one of this rank, and the next free one to a ghost.
class GhostList {
 public:
  GhostList(int rank, int owned) : rank_(rank), owned_(owned) {}

  int local_index(Address address);
  [[nodiscard]] const std::vector<Address>& ghosts() const { return ghosts_; }

 private:
  int rank_, owned_;
  std::vector<Address> ghosts_;
  std::unordered_map<std::int64_t, int> numbered_;
};

using StarForest = Handle<PetscSF, PetscSFDestroy>;

/// Collective. Leaf k is a copy of roots[k].
StarForest make_star_forest(MPI_Comm comm, int owned, std::span<const Address> roots,
                            std::span<const PetscInt> leaves = {});

/// Fetches the chosen fields of the ghosts, in one message from each neighbour. Both arrays hold field after field.
class Halo {
 public:
  /// Collective, as are the exchanges.
  Halo(MPI_Comm comm, int owned, std::span<const Address> ghosts, const std::vector<int>& fields = {0});
  /// Leaves the others of the ghosts' values as they are.
  Halo(MPI_Comm comm, int owned, std::span<const Address> ghosts, const std::vector<int>& fields,
       const std::function<bool(int field, std::size_t ghost)>& is_wanted);

  void begin(const double* owned, double* ghosts) const;
  void end(const double* owned, double* ghosts) const;

  /// One field's ghost values.
  [[nodiscard]] std::vector<double> fetch(const double* owned) const;
  /// One field's owned values followed by its ghosts'.
  [[nodiscard]] std::vector<double> extended(std::span<const double> owned) const;

 private:
  std::size_t ghost_count_;
  StarForest forest_;
};

}  // namespace resfront
