#include "postprocess/result_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "core/collective.hpp"
#include "core/messages.hpp"
#include "formats/text.hpp"

namespace resfront {
namespace {

constexpr std::array result_files{"summary.json", "report.html",        "fields.pvd",    "series.csv",
                                  "fronts.csv",   "arrivals.csv",       "scenario.toml", "model.toml",
                                  "sweep.csv",    "branches.csv",       "fit.csv",       "sweep-input.json",
                                  "seedings.csv", "forecast-input.json"};

/// It has a line for each claim on the folder.
constexpr const char* claims_file = ".claims";

/// Our subfolders, and how our files in each are named: a user may have a "maps" or "plots" of their own.
struct Subfolder {
  const char* name;
  std::vector<std::string_view> starts;
  std::string_view end;
};

const std::array<Subfolder, 6> subfolders{{{"checkpoint", {"current.h5", "previous.h5"}, ""},
                                           {"fields", {"frame_"}, ""},
                                           {"maps", {"maps.pvt", "maps_", "arrival_", "local_"}, ""},
                                           {"plots", {""}, ".svg"},
                                           {"journal", {""}, ".jsonl"},
                                           {"journal", {"sampler.", "future_"}, ""}}};

std::vector<std::string> claims_on(const Path& folder) {
  std::vector<std::string> claims;
  std::ifstream file(folder / claims_file);
  for (std::string line; std::getline(file, line);) claims.push_back(line);
  return claims;
}

/// Only the folder and its maps are searched, whatever a claim says.
std::vector<Path> files_claimed(const Path& folder, const std::vector<std::string>& claims) {
  std::vector<Path> found;
  std::error_code absent;
  for (const std::string within : {"", "maps/"}) {
    for (const auto& entry : std::filesystem::directory_iterator(folder / within, absent)) {
      const std::string name = within + entry.path().filename().string();
      const auto is_meant = [&](std::string_view claim) {
        return claim.ends_with('*') ? name.starts_with(claim.substr(0, claim.size() - 1)) : name == claim;
      };
      if (std::ranges::any_of(claims, is_meant)) found.push_back(folder / name);
    }
  }
  return found;
}

std::vector<Path> earlier_results(const Path& folder) {
  std::vector<Path> found = files_claimed(folder, claims_on(folder));
  std::error_code absent;
  for (const Subfolder& subfolder : subfolders) {
    for (const auto& entry : std::filesystem::directory_iterator(folder / subfolder.name, absent)) {
      const std::string name = entry.path().filename().string();
      const auto starts_so = [&](std::string_view start) { return name.starts_with(start); };
      if (std::ranges::any_of(subfolder.starts, starts_so) && name.ends_with(subfolder.end))
        found.push_back(entry.path());
    }
  }
  for (const char* name : result_files) {
    if (exists(folder / name, absent)) found.push_back(folder / name);
  }
  return found;
}

bool is_users_own(const Path& file) {
  std::string line;
  std::getline(std::ifstream(file), line);
  return file.extension() == ".toml" && !line.starts_with(written_by_us);
}

[[noreturn]] void refuse_to_replace(const FolderRequest& request, const Path& file) {
  reject({}, "results in '{}' would replace your '{}'; choose another folder with -o", request.path.string(),
         file.string());
}

void protect_inputs(const FolderRequest& request, const std::vector<Path>& earlier, const std::vector<Path>& inputs) {
  std::error_code absent;
  for (const Path& file : earlier) {
    const bool is_input = std::ranges::any_of(inputs, [&](const Path& input) {
      return file.extension() == ".h5" ? equivalent(input, request.path, absent) || equivalent(input, file, absent)
                                       : file.extension() != ".toml" && equivalent(input, file, absent);
    });
    if (is_input || is_users_own(file)) refuse_to_replace(request, file);
  }
}

}  // namespace

ResultFolder::ResultFolder(MPI_Comm comm, const FolderRequest& request, const std::vector<Path>& inputs,
                           std::vector<std::string> claims)
    : comm_(comm), path_(request.path), claims_(std::move(claims)) {
  try {
    on_root(comm, [&] {
      lock();
      const auto earlier = earlier_results(path_);
      protect_inputs(request, earlier, inputs);
      for (const Path& file : files_claimed(path_, claims_)) {
        if (std::ranges::count(earlier, file) == 0) refuse_to_replace(request, file);
      }
      if (!earlier.empty() && !request.overwrite && !request.resume) {
        reject({},
               "'{}' holds an earlier result; choose another folder with -o, or add --overwrite (for run, sweep and "
               "forecast, or --resume)",
               path_.string());
      }
      // A job that resumes clears nothing, so it claims here.
      if (!request.resume) return;
      const auto standing = claims_on(path_);
      for (const std::string& claim : claims_) {
        if (std::ranges::count(standing, claim) == 0) append_to_file(path_ / claims_file, claim + "\n");
      }
    });
  } catch (...) {
    if (lock_file_ >= 0) close(lock_file_);
    throw;
  }
}

ResultFolder::~ResultFolder() {
  if (lock_file_ >= 0) close(lock_file_);
}

// The system drops the lock when its holder dies, so a killed job leaves none behind.
void ResultFolder::lock() {
  std::error_code error;
  create_directories(path_, error);
  if (!error) lock_file_ = open((path_ / ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock_file_ < 0 || access(path_.c_str(), W_OK) != 0) {
    reject({}, "cannot write to the folder '{}': {}; choose another with -o", path_.string(),
           error ? error.message() : std::strerror(errno));
  }
  if (flock(lock_file_, LOCK_EX | LOCK_NB) == 0) return;
  if (errno == EWOULDBLOCK)
    reject({}, "another job is writing to '{}' and has locked it; wait for it, or choose another folder with -o",
           path_.string());
  warn(fmt::format("the file system cannot lock '{}', so nothing stops a second job from writing to it",
                   path_.string()));
}

void ResultFolder::clear_answers() const {
  on_root(comm_, [&] {
    for (const Path& file : earlier_results(path_)) {
      if (file.parent_path() != path_ / "journal" && !file.string().ends_with("-input.json")) remove(file);
    }
  });
}

void ResultFolder::clear() const {
  on_root(comm_, [&] {
    for (const Path& file : earlier_results(path_)) remove(file);
    remove(path_ / claims_file);
    if (!claims_.empty()) write_file(path_ / claims_file, join(claims_, "\n") + "\n");
  });
}

}  // namespace resfront
