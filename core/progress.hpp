// How far a long computation has come.
#pragma once

#include <string>

#include "core/stopping.hpp"

namespace resfront {

/// A bar with the time left on a terminal; in a batch log, a plain line now and then. Work that is quick shows nothing.
/// Of several that exist at once, only the outermost is shown.
class Progress {
 public:
  /// Whether the work goes on to the end of the count, or may finish sooner, as within a budget.
  enum class End { known, at_most };

  /// Counts `what` from `start` to `end`.
  Progress(std::string what, double start, double end, End kind = End::known);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void update(double reached, const std::string& remark = "");

  /// For work that an earlier attempt has done, which says nothing of the time left.
  void skip(double amount) { start_ += amount; }

 private:
  bool is_due();

  std::string what_;
  double start_, end_;
  End kind_;
  double began_, next_report_;
  bool is_outermost_, on_terminal_, bar_shows_ = false;
};

}  // namespace resfront
