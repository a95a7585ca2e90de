// A value by district: the rows of a table joined to polygons by a name or a code.
#pragma once

#include "meshes/geography.hpp"

namespace resfront {

/// Collective, for a node that `read_form` has checked. A cell takes the value of the district that holds its centre.
SampledMap read_district_values(const Node& node, const Domain& domain);

}  // namespace resfront
