// A value that follows a table through time.
#pragma once

#include "scenario/data.hpp"
#include "scenario/timing.hpp"

namespace resfront {

/// For a node that `read_form` has checked.
Data read_series(const Node& node, Calendar& calendar, const Need& need);

}  // namespace resfront
