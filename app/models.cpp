#include "app/command_line.hpp"
#include "models/bundled.hpp"
#include "postprocess/report/report.hpp"

namespace resfront {

Outcome list_models(const std::string& name) {
  if (!name.empty()) {
    const std::string text(bundled_model_text(name, {}));
    return {{{"format", 1}, {"name", name}, {"text", text}}, text};
  }
  Json json{{"format", 1}};
  TextTable table;
  for (const auto& [own_name, text] : bundled_models()) {
    const Model model = read_model(parse_toml(text, std::string(own_name)));
    json["models"].push_back(
        {{"name", model.name}, {"about", model.about}, {"compartments", model.compartment_names()}});
    table.push_back({model.name, model.about});
  }
  return {json, to_text(table)};
}

}  // namespace resfront
