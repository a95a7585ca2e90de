// The folder that a command writes to: locked while it does, and never emptied unasked.
#pragma once

#include <mpi.h>

#include <vector>

#include "formats/files.hpp"

namespace resfront {

/// The first line of the input files that we write, which tells them from the user's own.
inline constexpr std::string_view written_by_us = "# Written by resfront";

struct FolderRequest {
  Path path{};
  bool overwrite = false;
  bool resume = false;
};

class ResultFolder {
 public:
  /// Collective. Rejects a folder that cannot be written, that another job holds, that holds an earlier result which
  /// was not asked to be replaced or resumed, or in which results would replace one of the `inputs`.
  ///
  /// `claims` are files that the command may write, under names that a user's own could have too. Such a file is a
  /// result only in a folder where a command has claimed it. A claim that ends in * is for all names that start so.
  ResultFolder(MPI_Comm comm, const FolderRequest& request, const std::vector<Path>& inputs,
               std::vector<std::string> claims = {});
  ResultFolder(const ResultFolder&) = delete;
  ResultFolder& operator=(const ResultFolder&) = delete;
  ~ResultFolder();

  [[nodiscard]] const Path& path() const { return path_; }

  /// Collective. Removes an earlier result, and nothing else.
  void clear() const;
  /// The same, but for what a forecast or a sweep resumes from.
  void clear_answers() const;

 private:
  void lock();

  MPI_Comm comm_;
  Path path_;
  std::vector<std::string> claims_;
  int lock_file_ = -1;
};

}  // namespace resfront
