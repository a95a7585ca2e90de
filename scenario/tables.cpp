#include "scenario/tables.hpp"

#include "formats/selection.hpp"

namespace resfront {

CsvTable read_table(const Path& file, std::vector<std::string> expected, const Node& options, const Origin& asked_at) {
  for (const Node& condition : options.table_or_empty("where").children) expected.push_back(condition.key);
  return select(read_csv(file, expected, asked_at), options.find("where"));
}

}  // namespace resfront
