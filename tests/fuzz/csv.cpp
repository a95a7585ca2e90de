// Any bytes are either rejected as bad input, or give a value for every row.
#include "formats/csv.hpp"

#include <cstdint>
#include <cstdlib>

#include "formats/dates.hpp"
#include "formats/text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace resfront;
  try {
    const CsvTable table =
        parse_csv(decode_text({reinterpret_cast<const char*>(data), size}, "fuzz"), "fuzz", {"time", "I"});
    if (read_times(table, table.find("time").value_or(0), 0, "day").size() != table.rows.size()) std::abort();
    if (table.numbers(table.header.cells.size() - 1).size() != table.rows.size()) std::abort();
  } catch (const InputError&) {
  }
  return 0;
}
