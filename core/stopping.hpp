// Whether a job has been asked to stop, by a signal or by its --walltime.
#pragma once

#include <exception>

namespace resfront {

/// Since the program started.
double elapsed_seconds();

/// The exit status of a job that has stopped and can be resumed. It is EX_TEMPFAIL of <sysexits.h>.
inline constexpr int stopped_status = 75;

/// From now on SIGTERM, SIGUSR1 and SIGINT ask the job to stop.
void catch_stop_signals();

enum class OnStopSignal {
  exit_at_once,  ///< There is no unsaved work, as while the input is read. A job starts in this state.
  set_flag       ///< The job polls `stop_signalled`, and saves its work first.
};

void on_stop_signal(OnStopSignal response);

bool stop_signalled();

/// Decides, on each rank alone, whether to take up more work.
class Deadline {
 public:
  /// `walltime` is in seconds since the program started.
  explicit Deadline(double walltime) : walltime_(walltime) {}

  /// False after a signal. After the walltime it is true only until this rank has done some work that is kept, so that
  /// every attempt gets further than the one before, however short its time is.
  [[nodiscard]] bool allows_more() const { return !stop_signalled() && !(has_worked_ && has_passed()); }

  void note_work_done() { has_worked_ = true; }

  [[nodiscard]] bool has_passed() const { return elapsed_seconds() >= walltime_; }

 private:
  double walltime_;
  bool has_worked_ = false;
};

/// Leaves a phase that was asked to stop. It is no failure, so it is no std::runtime_error.
class Stopped : public std::exception {};

}  // namespace resfront
