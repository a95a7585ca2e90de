#include "formats/dates.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "core/messages.hpp"
#include "formats/text.hpp"

namespace resfront {
namespace {

/// 1 to 12 for the start of an English or French month name, else 0.
int month_number(const std::string& word) {
  static const std::array<std::vector<std::string_view>, 12> names{{{"january", "janvier"},
                                                                    {"february", "février", "fevrier"},
                                                                    {"march", "mars"},
                                                                    {"april", "avril"},
                                                                    {"may", "mai"},
                                                                    {"june", "juin"},
                                                                    {"july", "juillet"},
                                                                    {"august", "août", "aout"},
                                                                    {"september", "septembre"},
                                                                    {"october", "octobre"},
                                                                    {"november", "novembre"},
                                                                    {"december", "décembre", "decembre"}}};
  if (word.size() < 3 || word == "jui") return 0;
  for (int month = 0; month < 12; ++month) {
    if (std::ranges::any_of(names[month], [&](auto name) { return name.starts_with(word); })) return month + 1;
  }
  return 0;
}

/// 0 unless `word` is one to four digits.
int small_integer(std::string_view word) {
  if (word.size() > 4 || !std::ranges::all_of(word, is_digit)) return 0;
  return static_cast<int>(parse_number(word).value_or(0));
}

/// Removes a final time of day from `text` and returns it in days.
std::optional<double> take_clock_time(std::string& text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos) return 0;
  const std::size_t start = text.find_last_of(" t", colon);
  if (start == std::string::npos) return std::nullopt;
  std::string clock = text.substr(start + 1);
  text.resize(start);
  for (const std::string_view utc : {"z", "+00:00"}) {
    if (clock.ends_with(utc)) clock.resize(clock.size() - utc.size());
  }
  double days = 0, unit = 1.0 / 24;
  for (const auto& part : split(clock, ':')) {
    const auto value = parse_number(part);
    if (!value || *value < 0 || *value >= 61) return std::nullopt;
    days += *value * unit;
    unit /= 60;
  }
  return days;
}

std::optional<double> read_date(std::string_view cell, bool day_first) {
  std::string text = to_lower(trim(cell));
  const auto clock = take_clock_time(text);
  const bool dotted = text.find('.') != std::string::npos;  // 01.02.2024 is day first wherever it is written
  std::ranges::replace_if(
      text, [](char c) { return c == '-' || c == '/' || c == '.' || c == ','; }, ' ');
  auto words = split(text, ' ');
  std::erase(words, "");
  if (!clock || words.size() != 3) return std::nullopt;

  if (words[0].size() == 4 && small_integer(words[0]) != 0) {
    std::swap(words[0], words[2]);
  } else if (month_number(words[0]) != 0 || (month_number(words[1]) == 0 && !day_first && !dotted)) {
    std::swap(words[0], words[1]);
  }
  const int day = small_integer(words[0]), month = std::max(small_integer(words[1]), month_number(words[1]));
  const int year = small_integer(words[2]);
  if (year < 1000 || month > 12 || day > 31) return std::nullopt;
  const std::chrono::year_month_day date{std::chrono::year(year), std::chrono::month(month), std::chrono::day(day)};
  if (!date.ok()) return std::nullopt;
  return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) + *clock;
}

std::vector<double> read_dates(const CsvTable& table, std::size_t column) {
  const auto fits = [&](bool day_first) {
    return std::ranges::count_if(table.rows,
                                 [&](const auto& row) { return read_date(row.cells[column], day_first).has_value(); });
  };
  const auto day_first_fits = fits(true), month_first_fits = fits(false);
  std::vector<double> days;
  for (const CsvRow& row : table.rows) {
    const std::string& cell = row.cells[column];
    const auto date = read_date(cell, day_first_fits >= month_first_fits);
    if (!date) reject({table.file, row.line}, "'{}' is not a date; write it as 2024-01-31", cell.substr(0, 60));
    if (day_first_fits == month_first_fits && date != read_date(cell, false)) {
      reject({table.file, row.line}, "'{}' could be day/month or month/day; write dates as 2024-01-31", cell);
    }
    days.push_back(*date);
  }
  return days;
}

}  // namespace

std::optional<double> parse_date(std::string_view text) {
  const auto day_first = read_date(text, true), month_first = read_date(text, false);
  if (day_first && month_first && day_first != month_first) return std::nullopt;
  return day_first ? day_first : month_first;
}

std::string format_date(double days) {
  if (!(std::abs(days) < 1e6)) return "";
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(std::lround(std::floor(days))))};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

const std::vector<std::string>& time_column_names() {
  static const std::vector<std::string> names{"time",   "t",    "date",  "day",  "days",  "week",  "weeks", "month",
                                              "months", "year", "years", "hour", "hours", "temps", "jour",  "mois"};
  return names;
}

std::vector<double> read_times(const CsvTable& table, std::size_t column, std::optional<double> start,
                               const std::string& time_unit) {
  const CsvRow& first = table.rows.front();
  const std::string& sample = first.cells[column];
  if (std::ranges::count(sample, '/') == 2 || read_date(sample, true) || read_date(sample, false)) {
    if (time_unit != "day") {
      reject({table.file, first.line}, "dates need a model whose time_unit is \"day\", not \"{}\"; give numbers",
             time_unit);
    }
    auto times = read_dates(table, column);
    const double zero = start.value_or(*std::ranges::min_element(times));
    if (!start) inform(fmt::format("{}: day 0 is {}; set time.start_date for another", table.file, format_date(zero)));
    for (double& time : times) time -= zero;
    return times;
  }
  auto times = table.numbers(column);
  for (std::size_t k = 0; k < times.size(); ++k) {
    if (std::isnan(times[k]))
      reject({table.file, table.rows[k].line}, "this row has no time; give one or remove the row");
  }
  return times;
}

}  // namespace resfront
