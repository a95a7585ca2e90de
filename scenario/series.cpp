#include "scenario/series.hpp"

#include <algorithm>
#include <numeric>

#include "core/messages.hpp"
#include "formats/selection.hpp"
#include "formats/time_column.hpp"
#include "scenario/tables.hpp"

namespace resfront {
namespace {

std::size_t time_column(const CsvTable& table, const Node& node, std::size_t values) {
  const Node* named = node.find("time");
  const auto found =
      named != nullptr ? table.column(named->as_text()) : find_time_column(table, {table.header.cells[values]});
  if (!found) {
    reject(node.origin, "'{}' has no column named time, day or date; name it with time = \"...\" ({})", table.file,
           join(table.header.cells));
  }
  if (*found == values)
    reject(node.origin, "'{}' is the time column; name the values with column = \"...\"", table.header.cells[values]);
  return *found;
}

/// The rows that have a value, in order of time.
std::vector<std::size_t> rows_in_order(const CsvTable& table, const TimeColumn& clock, std::size_t column,
                                       const std::vector<double>& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::erase_if(order, [&](std::size_t k) { return std::isnan(values[k]); });
  if (order.empty()) reject({table.file}, "the column has no values; fill it, or name another");
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return clock.times[k]; });

  const auto repeat = std::ranges::adjacent_find(order, {}, [&](std::size_t k) { return clock.times[k]; });
  if (repeat == order.end()) return order;
  const CsvRow &first = table.rows[repeat[0]], &second = table.rows[repeat[1]];
  auto columns_read = clock.columns;
  columns_read.push_back(column);
  reject({table.file, second.line}, "the time '{}' comes twice, here and on line {}; {}",
         second.cells[clock.columns[0]], first.line, remedy_for_repeat(table, first, second, columns_read));
}

/// The step that most neighbours keep, give or take the lengths of months; 0 if the times are irregular.
double usual_step(std::vector<double> times) {
  std::ranges::sort(times);
  std::adjacent_difference(times.begin(), times.end(), times.begin());
  times.erase(times.begin());
  if (times.size() < 3) return 0;
  std::ranges::sort(times);
  const double median = times[(times.size() - 1) / 2];
  const auto alike = std::ranges::count_if(times, [&](double step) { return std::abs(step - median) < 0.15 * median; });
  return 2 * alike > std::ssize(times) ? median : 0;
}

/// Rows that a regular table lacks between its first and its last.
long absent_rows(const TimeColumn& clock) {
  auto rows = clock.rows;
  std::ranges::sort(rows, {}, &Period::from);
  const double step = usual_step(clock.times);
  long absent = 0;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    const double length = rows[k - 1].length() > 0 ? rows[k - 1].length() : step;
    if (length > 0) absent += std::max(0L, std::lround(std::min((rows[k].from - rows[k - 1].from) / length, 1e9)) - 1);
  }
  return absent;
}

/// Empty if there are none.
std::string describe_gaps(const TimeColumn& clock, const TimeSeries& series, const std::string& unit) {
  const long empty = std::ssize(clock.times) - std::ssize(series.times), absent = absent_rows(clock);
  if (empty + absent == 0) return "";
  double widest = 0;
  for (std::size_t k = 1; k < series.times.size(); ++k)
    widest = std::max(widest, series.times[k] - series.times[k - 1]);
  return fmt::format("{} gap(s): {} row(s) without a value and {} absent; {} for up to {:.4g} {}s", empty + absent,
                     empty, absent, series.is_stepwise ? "the value before holds" : "a straight line bridges them",
                     widest, unit);
}

/// A table that misses the run altogether has more likely been misread than cut short, so holding is no advice for it.
void require_cover(const Node& node, const TimeSeries& series, Period covered, Period needed, double slack,
                   const std::string& reading) {
  const bool holds = node.at("outside").text == "hold";
  if (series.period > 0) {
    if (series.times.back() - series.times.front() <= series.period * (1 + 1e-12)) return;
    reject(node.origin, "the table runs from {:.8g} to {:.8g} ({}), longer than its period of {}; correct one of them",
           series.times.front(), series.times.back(), reading, series.period);
  }
  const std::string lack =
      fmt::format("the table covers times {:.8g} to {:.8g} ({}), but the run needs {:.8g} to {:.8g}", covered.from,
                  covered.to, reading, needed.from, needed.to);
  const std::string doubt = "check the unit and the dates of its time column, and time.start_date";
  const bool falls_short =
      covered.from > needed.from + slack || (covered.to < needed.to - slack && !series.is_stepwise);
  if (falls_short && !holds) {
    const double shared = std::min(covered.to, needed.to) - std::max(covered.from, needed.from);
    reject(node.origin, "{}; {}", lack,
           shared < needed.length() / 2 ? doubt + "; if they are right, add rows"
                                        : "add rows, a period, or outside = \"hold\"");
  }
  if (series.times.size() > 1 && (covered.from > needed.to || covered.to < needed.from))
    warn(fmt::format("{}{}, so one value holds throughout; {}", node.origin.prefix(), lack, doubt));
}

}  // namespace

std::pair<TimeSeries, Reading> read_series(const Node& node, Calendar& calendar, Period needed) {
  const std::string name = node.text_or("column", node.key);
  auto expected = time_column_names();
  expected.insert(expected.end(), {name, node.text_or("time", "time")});
  const CsvTable table = read_table(node.at("table").as_text(), expected, node, node.origin);
  const std::size_t column = table.column(name);

  TimeSeries series{.is_stepwise = node.at("interpolation").text == "step"};
  const TimeUse use{series.is_stepwise ? TimeUse::Kind::step_series : TimeUse::Kind::linear_series, needed.to,
                    node.number_or("period", 0)};
  const TimeColumn clock = read_times(table, time_column(table, node, column), calendar, use);
  const auto values = table.numbers(column);
  warn_of_sentinels(table, column, values);
  const auto order = rows_in_order(table, clock, column, values);
  series.period = clock.period;
  for (const std::size_t row : order) {
    series.times.push_back(clock.times[row]);
    series.values.push_back(values[row] * node.at("scale").number);
  }

  // Calendar months and years stray from their mean lengths by up to two days.
  const double slack =
      calendar.start && calendar.days_per_unit() > 7 ? 2.5 / calendar.days_per_unit() : 1e-9 * needed.to;
  const Period covered{clock.rows[order.front()].from, clock.rows[order.back()].to};
  require_cover(node, series, covered, needed, slack, clock.reading);
  const std::string gaps = describe_gaps(clock, series, calendar.unit);
  if (!gaps.empty()) inform(fmt::format("{}: '{}' has {}", table.file, name, gaps));

  const auto [least, most] = std::ranges::minmax(series.values);
  Reading reading{node.key, table.file,
                  fmt::format("{} rows of {}: {} {:.6g} to {:.6g}; values {:.6g} to {:.6g}, {}", order.size(),
                              clock.reading, calendar.unit, covered.from, covered.to, least, most,
                              series.is_stepwise ? "in steps" : "joined by lines")};
  if (series.period > 0) reading.understood += fmt::format("; repeats every {:g} {}s", series.period, calendar.unit);
  if (!gaps.empty()) reading.understood += "; " + gaps;
  return {std::move(series), std::move(reading)};
}

}  // namespace resfront
