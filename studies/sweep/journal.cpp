#include "studies/sweep/journal.hpp"

#include <fstream>

#include "core/collective.hpp"
#include "core/limits.hpp"

namespace resfront {

Journal::Journal(MPI_Comm comm, const ResultFolder& folder, const Fingerprint& input, bool resume)
    : folder_(folder.path() / "journal") {
  const Path stored = folder.path() / "sweep-input.json";
  double continues = 0, attempt = 0;
  on_root(comm, [&] {
    continues = resume && exists(stored) ? 1 : 0;
    if (resume && continues == 0 && exists(folder.path() / "summary.json"))
      reject({folder.path().string()}, "this result is no sweep; choose another folder, or --overwrite");
    if (continues == 0) return;
    const Json earlier = Json::parse(read_bytes(stored, limits::toml_bytes), nullptr, false);
    if (!earlier.is_object() || !earlier.contains("input"))
      reject({stored.string()}, "this file is damaged; start anew with --overwrite");
    require_same_input(earlier["input"].get<Fingerprint>(), input, folder.path());
  });
  if (reduce(comm, continues, MPI_MAX) == 0) folder.clear();
  on_root(comm, [&] {
    make_folder(folder_);
    write_file(stored, to_json_text({{"format", 1}, {"input", input}}));
    attempt = static_cast<double>(std::distance(std::filesystem::directory_iterator(folder_), {}));
  });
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
