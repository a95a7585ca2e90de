#include "studies/sweep/journal.hpp"

#include <fstream>

#include "core/collective.hpp"
#include "studies/resumption.hpp"

namespace resfront {

Journal::Journal(MPI_Comm comm, const ResultFolder& folder, const Fingerprint& input, bool resume)
    : folder_(begin_or_resume(comm, folder, "sweep", input, resume)) {
  double attempt = 0;
  on_root(comm,
          [&] { attempt = static_cast<double>(std::distance(std::filesystem::directory_iterator(folder_), {})); });
  own_file_ = folder_ / fmt::format("{}-rank{}.jsonl", reduce(comm, attempt, MPI_MAX), rank_of(comm));
}

std::map<std::int64_t, Json> Journal::read() const {
  std::map<std::int64_t, Json> points;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    std::ifstream file(entry.path());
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
