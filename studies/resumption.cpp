#include "studies/resumption.hpp"

#include "core/collective.hpp"
#include "core/limits.hpp"
#include "formats/json.hpp"

namespace resfront {

Path begin_or_resume(MPI_Comm comm, const ResultFolder& folder, const std::string& command, const Fingerprint& input,
                     bool resume) {
  const Path stored = folder.path() / (command + "-input.json");
  double continues = 0;
  on_root(comm, [&] {
    continues = resume && exists(stored) ? 1 : 0;
    if (resume && continues == 0 && exists(folder.path() / "summary.json"))
      reject({folder.path().string()}, "this result is no {}; choose another folder, or --overwrite", command);
    if (continues == 0) return;
    const Json earlier = Json::parse(read_bytes(stored, limits::toml_bytes), nullptr, false);
    if (!earlier.is_object() || !earlier.contains("input"))
      reject({stored.string()}, "this file is damaged; start anew with --overwrite");
    require_same_input(earlier["input"].get<Fingerprint>(), input, folder.path());
  });
  if (reduce(comm, continues, MPI_MAX) == 0) folder.clear();
  Path journal = folder.path() / "journal";
  on_root(comm, [&] {
    make_folder(journal);
    write_file(stored, to_json_text({{"format", 1}, {"input", input}}));
  });
  return journal;
}

}  // namespace resfront
