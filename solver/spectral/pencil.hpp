// The principal eigenvalue of B w = θ C w for sparse matrices, by shift and invert. A wide domain has many modes
// almost as fast as its first, which only a shift near that one tells apart.
#pragma once

#include "solver/equations/system.hpp"

namespace resfront {

/// Everything here is collective. PETSc's options for its solver have the prefix -eigen_.
class Pencil {
 public:
  /// This rank has `rows` rows, of at most `row_length` entries.
  Pencil(MPI_Comm comm, PetscInt rows, PetscInt row_length);

  [[nodiscard]] PetscInt first_row(int rank) const { return first_rows_[rank]; }
  void add(PetscInt row, PetscInt column, double to_b, double to_c = 0);

  /// The least θ, given a number below it. NaN if the iteration does not settle.
  double least_eigenvalue(double below);

 private:
  MPI_Comm comm_;
  PetscInt rows_;
  MatHandle b_, c_;
  std::vector<PetscInt> first_rows_;
};

}  // namespace resfront
