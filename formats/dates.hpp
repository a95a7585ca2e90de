// Calendar dates as days since 1970-01-01, and the time column of a CSV file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/csv.hpp"

namespace resfront {

/// A date that can be read in one way only.
std::optional<double> parse_date(std::string_view text);

std::string format_date(double days);

/// Names under which a time column is recognised, most telling first.
const std::vector<std::string>& time_column_names();

/// A column of numbers or of dates, without gaps. Dates count in days from `start`, or else from the earliest of them;
/// they are rejected unless `time_unit` is the day. Whether 01/02/2024 is in January is told from the whole column.
std::vector<double> read_times(const CsvTable& table, std::size_t column, std::optional<double> start,
                               const std::string& time_unit);

}  // namespace resfront
