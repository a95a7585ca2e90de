// CSV as spreadsheets save it, and as we write it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/files.hpp"

namespace resfront {

struct CsvRow {
  int line = 0;
  std::vector<std::string> cells{};
};

/// The header and the rows below it, all of one length.
struct CsvTable {
  std::string file{};
  char separator = ',';
  CsvRow header{};
  std::vector<CsvRow> rows{};
  char decimal_mark = 0;  ///< where it is known from more than these rows

  /// The column of that name; failing that, the one that differs only in case, spaces or a unit in brackets.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  /// That of the first of these names which it has.
  [[nodiscard]] std::optional<std::size_t> find_any(const std::vector<std::string>& names) const;
  [[nodiscard]] std::size_t column(std::string_view name) const;

  /// A gap is NaN. The decimal mark is told from the whole column, and rejected where it cannot be told.
  [[nodiscard]] std::vector<double> numbers(std::size_t column) const;
  /// 0 if the cells prove neither a point nor a comma, or both.
  [[nodiscard]] char proven_decimal_mark() const;
};

/// Empty, NA and the like.
bool is_gap(std::string_view cell);

/// The separator and the header row are those under which most of the `expected` column names appear.
CsvTable parse_csv(std::string_view text, const std::string& file_name, const std::vector<std::string>& expected);
CsvTable read_csv(const Path& path, const std::vector<std::string>& expected, const Origin& asked_at = {});

/// As `parse_csv`, from cells that are apart already.
CsvTable table_of_rows(std::vector<CsvRow> rows, const std::string& file_name,
                       const std::vector<std::string>& expected);
/// How many of the `expected` names the header of those rows has.
std::ptrdiff_t header_score(std::span<const CsvRow> rows, const std::vector<std::string>& expected);

/// A cell that a spreadsheet shows as this text and does not run as a formula.
std::string csv_text(std::string_view text);

/// The shortest spelling that reads back exactly; NaN is an empty cell.
std::string csv_number(double value);

std::string csv_header(const std::vector<std::string>& names);
std::string csv_line(std::span<const double> values);

}  // namespace resfront
