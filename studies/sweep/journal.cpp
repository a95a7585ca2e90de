#include "studies/sweep/journal.hpp"

#include <fstream>

#include "core/collective.hpp"
#include "studies/resumption.hpp"

namespace resfront {
namespace {

bool is_journal_file(const std::string& name) { return name.starts_with("journal/"); }

}  // namespace

Journal::Journal(MPI_Comm comm, ResultFolder& folder, const JobInput& input, bool resume) : folder_(folder) {
  const auto name_of = [](double attempt, int rank) { return fmt::format("journal/{}-rank{}.jsonl", attempt, rank); };
  // A file of an earlier attempt may end in half a line, so each attempt has files of its own.
  double attempt = 0;
  on_root(comm, [&] {
    JournalledJob(folder, resume, input).begin();
    for (const std::string& name : folder.files(is_journal_file))
      attempt = std::max(attempt, 1 + std::strtod(Path(name).filename().c_str(), nullptr));
    std::vector<std::string> names(size_of(comm));
    for (int rank = 0; rank < size_of(comm); ++rank) names[rank] = name_of(attempt, rank);
    folder.reserve(names);
  });
  own_file_ = folder.path() / name_of(reduce(comm, attempt, MPI_MAX), rank_of(comm));
}

std::map<std::int64_t, Json> Journal::read() const {
  std::map<std::int64_t, Json> points;
  for (const std::string& name : folder_.files(is_journal_file)) {
    std::ifstream file(folder_.path() / name);
    for (std::string line; std::getline(file, line);) {
      Json record = Json::parse(line, nullptr, false);
      if (record.is_object() && record.contains("index") && record.contains("point"))
        points[record["index"]] = std::move(record["point"]);
    }
  }
  return points;
}

void Journal::add(std::int64_t index, const Json& point) const {
  append_to_file(own_file_, to_json_text({{"index", index}, {"point", point}}, -1));
}

}  // namespace resfront
