#include "studies/resumption.hpp"

#include "core/collective.hpp"
#include "core/limits.hpp"
#include "formats/json.hpp"

namespace resfront {

void begin_or_resume(MPI_Comm comm, ResultFolder& folder, const Fingerprint& input, bool resume) {
  const std::string name = job_input_file(folder.command());
  const Path stored = folder.path() / name;
  double continues = 0;
  on_root(comm, [&] {
    continues = resume && folder.holds(name) ? 1 : 0;
    if (resume && continues == 0 && folder.holds("summary.json"))
      reject({folder.path().string()}, "this result lacks {}, so it cannot resume; start anew with --overwrite", name);
    if (continues == 0) return;
    const Json earlier = Json::parse(read_bytes(stored, limits::csv_bytes), nullptr, false);
    if (!earlier.is_object() || !earlier.contains("input"))
      reject({stored.string()}, "this file is damaged; start anew with --overwrite");
    require_same_input(earlier["input"].get<Fingerprint>(), input, folder.path());
    folder.remove([&](const std::string& file) { return file != name && !file.starts_with("journal/"); });
  });
  if (reduce(comm, continues, MPI_MAX) == 0) folder.clear();
  on_root(comm, [&] {
    folder.write(name, to_json_text({{"format", 1}, {"input", input}}));
    flush_to_disk(stored);
  });
}

}  // namespace resfront
