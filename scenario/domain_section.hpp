// The [domain] section.
#pragma once

#include "solver/diffusion.hpp"

namespace resfront {

/// Thrown before any memory is taken for a domain that these nodes cannot hold.
class DomainTooLarge : public InputError {
 public:
  DomainTooLarge(const std::string& message, std::int64_t cell_count) : InputError(message), cells(cell_count) {}
  std::int64_t cells;
};

/// Collective, unless the section is absent: then each rank gets a well-mixed domain of its own.
Domain read_domain(MPI_Comm comm, const Node* section, const Model& model);

std::vector<BoundaryCondition> read_boundary(const Node* section, const Domain& domain, const Model& model);

/// The point that an entry names by `at` or `lonlat`, which must be inside the domain.
std::optional<Point> read_point(const Node& entry, const Domain& domain);

/// The most that an explicit run needs: six copies of the state, and the geometry.
inline double bytes_per_cell(int fields) { return 48.0 * fields + 160; }

}  // namespace resfront
