// How far a long computation has come, and whether it has been asked to stop.
#pragma once

#include <string>

namespace resfront {

/// Since the program started.
double elapsed_seconds();

/// A bar with the time left on a terminal; in a batch log, a plain line now and then.
class Progress {
 public:
  /// Counts `what` from `start` to `end`.
  explicit Progress(std::string what = "", double start = 0, double end = 0);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void update(double reached);
  /// For work whose end is not known.
  void tell(const std::string& status);

 private:
  bool is_due();

  std::string what_;
  double start_, end_, began_, next_report_;
  bool on_terminal_, bar_shows_ = false;
};

/// From now on SIGTERM, SIGUSR1 and SIGINT set a flag in place of ending the process.
void catch_stop_signals();
bool stop_signalled();

}  // namespace resfront
