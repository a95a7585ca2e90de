// resfront from a C++ program. This header is installed: its names are a contract. docs/api.md has an example.
#pragma once

#include <mpi.h>

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "resfront/error.hpp"

namespace resfront {

std::string version();

/// What INPUT and --set are on the command line.
struct Job {
  std::string input{};                  ///< a scenario file, a model file or a bundled model's name
  std::vector<std::string> settings{};  ///< as in "f=0.8" or "time.end=730"
};

/// What is undefined is empty.
struct FrontSpeed {
  std::string invader{}, resident{};
  std::optional<double> predicted{}, measured{}, uncertainty{};
  std::string verdict{};
};

struct RunSummary {
  double time = 0;
  std::map<std::string, double> final_means{};  ///< by compartment and watch
  std::string json{};                           ///< all of summary.json
};

/// Starts MPI and PETSc unless the program has, and ends what it started; so a program makes one.
/// Its methods are collective, return the same on every rank, and throw InputError or RunError on every rank.
class Session {
 public:
  explicit Session(MPI_Comm comm = MPI_COMM_WORLD);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// The speed of every strain into every resident state, by the linear conjecture.
  [[nodiscard]] std::vector<FrontSpeed> predict(const Job& job) const;

  /// As `resfront validate`, without writing a report.
  [[nodiscard]] std::vector<FrontSpeed> validate(const Job& job, double tolerance = 1e-4) const;

  /// As `resfront run -o folder`.
  RunSummary run(const Job& job, const std::string& folder, bool overwrite = false) const;

 private:
  struct Context;
  std::unique_ptr<Context> context_;
};

}  // namespace resfront
