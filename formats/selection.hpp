// The key `where`: rows of a table, or features of a map, picked by their values.
#pragma once

#include "formats/csv.hpp"
#include "formats/document.hpp"

namespace resfront {

/// The rows in which every column that `where` names holds its value, or one of its list. A value that no row holds
/// is rejected, so that a misspelt country is not silently left out.
std::vector<std::size_t> selected_rows(const CsvTable& table, const Node& where);

/// With those rows alone. All, if `where` is null.
CsvTable select(CsvTable table, const Node* where);

/// The remedy for two rows that should be one: `where` on a column that tells them apart, if one does.
std::string remedy_for_repeat(const CsvTable& table, const CsvRow& first, const CsvRow& second,
                              std::span<const std::size_t> columns_read);

}  // namespace resfront
