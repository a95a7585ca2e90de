#include "studies/run/cover.hpp"

#include <algorithm>

namespace resfront {

// A run can be continued to a later end, which has other marks, so theirs are sampled too. Marks change only when the
// end has nearly doubled, and from twenty times the end on they are multiples of those before.
Cover::Cover(const Census& census, TimeScale clock, double end, Rows& rows)
    : census_(census), clock_(std::move(clock)), end_(end), times_(samples_for(end, end)), rows_(rows) {
  double later = end;
  while (later < 20 * end || later < 3 * clock_.year()) {
    for (const TimeMark& mark : clock_.marks(later))
      std::ranges::copy(samples_for(mark.time, later), std::back_inserter(times_));
    later *= 1.5;
  }
  std::ranges::sort(times_);
  times_.erase(std::unique(times_.begin(), times_.end()), times_.end());
}

std::vector<double> Cover::samples_for(double time, double end) const {
  std::vector<double> times{time};
  const double month = clock_.year() / 12;
  for (int back = 1; clock_.goes_by_year(end) && back < 12; ++back)
    times.push_back((std::round(time / month) - back) * month);
  return times;
}

// No step is made to land on these times, so the values there are interpolated, as arrivals are.
void Cover::observe_step(int subject, const ArrivalMap& map, double from, double to, const double* values) {
  if (to == from) return;
  const double* before = map.latest_values();
  for (auto time = std::ranges::upper_bound(times_, from); time != times_.end() && has_reached(to, *time); ++time) {
    const double share = (*time - from) / (to - from);
    const auto [by_area, by_people] = census_.means(
        [&](int cell) { return map.is_past(before[cell] + share * (values[cell] - before[cell])) ? 1 : 0; });
    std::vector<double>& row = rows_.emplace_back(std::vector{*time, static_cast<double>(subject)});
    row.insert(row.end(), by_area.begin(), by_area.end());
    row.insert(row.end(), by_people.begin(), by_people.end());
  }
}

RegionMeans Cover::at(int subject, double time) const {
  const std::vector<double> samples = samples_for(time, end_);
  std::vector<double> most;
  for (const std::vector<double>& row : rows_) {
    const auto is_of_row = [&](double sample) { return has_reached(sample, row[0]) && has_reached(row[0], sample); };
    if (row[1] != subject || std::ranges::none_of(samples, is_of_row)) continue;
    most.resize(row.size() - 2);
    std::transform(row.begin() + 2, row.end(), most.begin(), most.begin(),
                   [](double share, double so_far) { return std::max(share, so_far); });
  }
  const auto people = most.begin() + std::ssize(most) / 2;
  return {{most.begin(), people}, {people, most.end()}};
}

}  // namespace resfront
