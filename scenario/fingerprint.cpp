#include "scenario/fingerprint.hpp"

#include "core/petsc_options.hpp"
#include "formats/text.hpp"
#include "meshes/geography.hpp"
#include "scenario/keys.hpp"
#include "scenario/paths.hpp"
#include "scenario/values.hpp"
#include "scenario/wind.hpp"

namespace resfront {
namespace {

// These stand in checkpoints and journals.
constexpr const char *has_surroundings = "surroundings", *option_mark = "the PETSc option ", *beside_mark = " beside ";

void flatten(const Node& node, const std::string& key, Fingerprint& entries) {
  if (node.key == "about" || node.key == "unit") return;
  const bool has_parts =
      node.is(Node::Kind::table) || (!node.children.empty() && node.children[0].is(Node::Kind::table));
  if (!has_parts) entries[key] = to_inline_toml(node);
  for (std::size_t k = 0; has_parts && k < node.children.size(); ++k) {
    flatten(node.children[k],
            (key.empty() ? "" : key + ".") + (node.is(Node::Kind::list) ? std::to_string(k) : node.children[k].key),
            entries);
  }
}

/// Those of the files that GDAL would read with this one which exist, each by its ending and hash.
std::vector<std::string> side_files(const Path& file) {
  std::vector<std::string> found;
  const auto add = [&](const Path& side, const std::string& label) {
    std::error_code absent;
    if (side != file && is_regular_file(side, absent)) found.push_back(label + " " + file_hash(side));
  };
  for (const char* ending : {".aux.xml", ".msk", "w"}) add(file.string() + ending, ending);
  for (const char* ending :
       {".prj", ".PRJ", ".dbf", ".DBF", ".shx", ".SHX", ".tfw", ".TFW", ".cpg", ".wld", ".hdr", ".gri", ".aux"})
    add(Path(file).replace_extension(ending), ending);
  return found;
}

std::string describe_file(const Path& file) {
  std::vector<std::string> beside = side_files(file);
  if (to_lower(file.extension().string()) == ".vrt") {
    for (const Path& source : sources_of_mosaic(file)) {
      beside.push_back("source " + file_hash(source));
      for (const std::string& side : side_files(source)) beside.push_back(side);
    }
  }
  return "a file with the hash " + file_hash(file) + (beside.empty() ? "" : beside_mark + join(beside));
}

/// A key that is absent has its preset, so one that a later release adds keeps no earlier run from resuming.
std::string value_in(const Fingerprint& entries, const std::string& dotted) {
  if (entries.contains(dotted)) return entries.at(dotted);
  const Key* key = key_at(dotted);
  return key != nullptr && key->preset ? to_inline_toml(*key->preset) : "not set";
}

/// A velocity that names parameters which are 0 throughout changes no result. Without it and them, a
/// model that has since been given wind is the one that wrote an earlier checkpoint.
void drop_calm_wind(Node& scenario) {
  const auto has_velocity = [](const Node& compartment) { return compartment.find("velocity") != nullptr; };
  if (std::ranges::none_of(scenario.at("model").table_or_empty("compartments").children, has_velocity)) return;
  Model model = read_model(scenario.at("model"));
  Node plain = scenario.table_or_empty("parameters");
  std::erase_if(plain.children, [](const Node& entry) { return entry.is(Node::Kind::table); });
  redefine_plainly(model, plain);
  if (may_have_wind(scenario, model)) return;

  const auto is_wind = model.reachable_from(velocities_of(model));
  for (Node& compartment : scenario.child("model").child("compartments").children) compartment.erase("velocity");
  for (int slot = 0; slot < std::ssize(is_wind); ++slot) {
    const Symbol& symbol = model.symbols[slot];
    if (!is_wind[slot] || symbol.role != Symbol::Role::parameter || !symbol.definition.is(0)) continue;
    scenario.child("model").child("parameters").erase(symbol.name);
    scenario.child("parameters").erase(symbol.name);
  }
}

void drop_surroundings(Fingerprint& entries) {
  entries.erase(has_surroundings);
  std::erase_if(entries, [](const auto& entry) { return entry.first.starts_with(option_mark); });
  for (auto& [key, quoted] : entries) {
    const std::size_t beside = quoted.find(beside_mark);
    if (beside != std::string::npos && quoted.find("a file with the hash ") == 1)
      quoted.erase(beside, quoted.size() - 1 - beside);
  }
}

}  // namespace

Fingerprint fingerprint(Node scenario, const Node& model) {
  // The state that a run started from no longer matters once it has a checkpoint of its own.
  for_each_path(scenario,
                [](Node& node) { node.text = node.key == "from" ? "an earlier run" : describe_file(node.text); });
  scenario.set("model", model);
  drop_calm_wind(scenario);
  for (Node& compartment : scenario.child("model").child("compartments").children) {
    if (scenario.find("travel") == nullptr) compartment.erase("travels");  // likewise
  }
  for (const char* label : {"name", "thesis_variants"}) scenario.child("model").erase(label);
  Fingerprint entries{{has_surroundings, "included"}};
  flatten(scenario, "", entries);
  std::erase_if(entries, [](const auto& entry) {
    const Key* key = key_at(entry.first);
    return key != nullptr && key->may_change_on_resume;
  });
  for (const auto& [name, value] : ambient_options()) {
    if (can_change_results(name))
      entries[option_mark + name + " from .petscrc or the environment"] = value.empty() ? "set" : value;
  }
  return entries;
}

void require_same_input(const Fingerprint& stored, Fingerprint given, const Path& folder) {
  if (!stored.contains(has_surroundings)) drop_surroundings(given);
  Fingerprint keys = stored;
  keys.insert(given.begin(), given.end());
  std::vector<std::string> differences;
  for (const auto& [key, either] : keys) {
    if (value_in(stored, key) == value_in(given, key)) continue;
    differences.push_back(fmt::format("{} was {} and is now {}", key, value_in(stored, key), value_in(given, key)));
  }
  if (differences.empty()) return;
  // The model's wind and travellers only count once the scenario uses them, so its own keys are the more telling.
  std::stable_partition(differences.begin(), differences.end(),
                        [](const std::string& text) { return !text.starts_with("model."); });
  differences.resize(std::min<std::size_t>(differences.size(), 5));
  reject({folder.string()},
         "cannot resume, because the input has changed: {}. Restore it, or start anew in another folder",
         join(differences, "; "));
}

}  // namespace resfront
