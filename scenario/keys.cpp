// The keys of a scenario file. docs/reference.md explains each, and a test keeps the two in step.
#include "scenario/keys.hpp"

#include "scenario/input.hpp"

namespace resfront {

const std::vector<Section>& scenario_sections() {
  static const std::vector<Section> sections{
      {"domain",
       false,
       {"kind", "size", "spacing", "boundary", "file", "exclude", "crs", "unit", "layer", "where", "band", "nodata",
        "close_gaps"}},
      {"initial", false, {"equilibrium", "values", "from"}},
      {"introduce", true, {"from", "to", "amount", "at", "lonlat", "radius", "time"}},
      {"change", true, {"time", "set"}},
      {"watch", true, {"name", "value", "threshold", "direction"}},
      {"place", true, {"name", "at", "lonlat", "file", "sheet", "where", "crs"}},
      {"time", false, {"end", "tolerance", "start_date", "period"}},
      {"output",
       false,
       {"every", "series_every", "checkpoint_every", "maps", "front_level", "compression", "pieces", "fields"}},
  };
  return sections;
}

void check_keys(const Node& scenario) {
  if (scenario.number_or("format", 1) != 1) {
    reject(scenario.at("format").origin, "this resfront reads scenarios of format 1 only; upgrade it");
  }
  std::vector<std::string> top{"format", "model", "parameters", "resolved_in"};
  for (const Section& section : scenario_sections()) top.push_back(section.name);
  scenario.allow(top);
  for (const Section& section : scenario_sections()) {
    if (!section.is_repeated) scenario.table_or_empty(section.name).allow(section.keys);
    for (const Node& entry : section.is_repeated ? scenario.list_or_empty(section.name) : std::vector<Node>())
      entry.allow(section.keys);
  }
}

}  // namespace resfront
