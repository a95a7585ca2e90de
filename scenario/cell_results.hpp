// Work that is done cell by cell, and that one attempt can leave for the next.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace resfront {

struct CellResults {
  std::string what{};  ///< for the progress line; empty: none is shown
  /// Asked after each cell. Without it the work cannot be stopped.
  std::function<bool()> may_go_on{};
  /// The results so far, field after field, and last a field that is 1 where a cell is done. Empty before the first.
  std::vector<double> fields{};
};

}  // namespace resfront
