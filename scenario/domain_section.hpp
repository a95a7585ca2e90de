// The [domain] section.
#pragma once

#include "scenario/reading.hpp"
#include "solver/diffusion.hpp"

namespace resfront {

/// Thrown before any memory is taken for a domain that these nodes cannot hold.
class DomainTooLarge : public InputError {
 public:
  DomainTooLarge(const std::string& message, std::int64_t cell_count) : InputError(message), cells(cell_count) {}
  std::int64_t cells;
};

/// Collective, unless the section is absent: then each rank gets a well-mixed domain of its own.
Domain read_domain(MPI_Comm comm, const Node* section, const Model& model, GroundRules rules,
                   std::vector<Reading>& readings);

std::vector<BoundaryCondition> read_boundary(const Node* section, const Domain& domain, const Model& model);

/// The most that an explicit run needs: six copies of the state, and the geometry.
inline double bytes_per_cell(int fields) { return 48.0 * fields + 160; }

}  // namespace resfront
