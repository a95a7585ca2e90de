#include "studies/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>

#include "core/messages.hpp"

namespace resfront {
namespace {

const auto program_start = std::chrono::steady_clock::now();
volatile std::sig_atomic_t stop_flag = 0;

/// mpirun passes standard error through a pipe, so behind it the terminal to ask about is mpirun's own.
bool has_terminal() {
  if (isatty(STDERR_FILENO) != 0) return true;
  std::string target(64, '\0');
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return false;
  return readlink(fmt::format("/proc/{}/fd/2", getppid()).c_str(), target.data(), target.size()) > 0 &&
         (target.starts_with("/dev/pts/") || target.starts_with("/dev/tty"));
}

std::string clock_text(double seconds) {
  const auto whole = static_cast<long>(std::min(seconds, 1e9));
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace

double elapsed_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - program_start).count();
}

Progress::Progress(std::string what, double start, double end)
    : what_(std::move(what)),
      start_(start),
      end_(end),
      began_(elapsed_seconds()),
      next_report_(began_),
      on_terminal_(has_terminal()) {
  next_report_ += on_terminal_ ? 0.2 : 5;
}

Progress::~Progress() {
  if (bar_shows_) std::fputs("\r\033[K", stderr);
}

bool Progress::is_due() {
  const double now = elapsed_seconds();
  if (!is_speaking() || now < next_report_) return false;
  next_report_ = now + (on_terminal_ ? 0.2 : std::clamp(now - began_, 10.0, 600.0));
  bar_shows_ = on_terminal_;
  return true;
}

void Progress::tell(const std::string& status) {
  if (is_due()) fmt::print(stderr, "{}", on_terminal_ ? "\r" + status + "\033[K" : "resfront: " + status + "\n");
}

void Progress::update(double reached) {
  if (reached <= start_ || !is_due()) return;
  const double spent = elapsed_seconds() - began_;
  const std::string status = fmt::format("{:3.0f}%  {} {:.6g} of {:.6g}, {} left", 100 * reached / end_, what_, reached,
                                         end_, clock_text(spent * (end_ - reached) / (reached - start_)));
  const std::string bar(static_cast<std::size_t>(30 * reached / end_), '#');
  fmt::print(stderr, "{}",
             on_terminal_ ? fmt::format("\r[{:<30}] {}\033[K", bar, status) : "resfront: " + status + "\n");
}

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { stop_flag = 1; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGUSR1}) sigaction(signal, &action, nullptr);
  action.sa_flags = static_cast<int>(SA_RESTART | SA_RESETHAND);  // a second Ctrl-C ends the process at once
  sigaction(SIGINT, &action, nullptr);
}

bool stop_signalled() { return stop_flag != 0; }

}  // namespace resfront
