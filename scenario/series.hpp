// A value that follows a table through time.
#pragma once

#include "formats/dates.hpp"
#include "scenario/reading.hpp"
#include "solver/equations/environment.hpp"

namespace resfront {

/// For a node that `read_form` has checked. `needed` is the part of the run for which the value holds. The caller gives
/// the series its slot.
std::pair<TimeSeries, Reading> read_series(const Node& node, Calendar& calendar, Period needed);

}  // namespace resfront
