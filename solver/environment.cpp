#include "solver/environment.hpp"

#include <algorithm>

namespace resfront {

double TimeSeries::at(Moment moment) const {
  const double shift = period > 0 ? std::floor((moment.within - times.front()) / period) * period : 0;
  const auto next = static_cast<std::size_t>(std::ranges::upper_bound(times, moment.within - shift) - times.begin());
  if (next == 0) return values.front();
  const bool wraps = next == times.size();
  if (is_stepwise || (wraps && period == 0)) return values[next - 1];
  const double from = times[next - 1], to = wraps ? times.front() + period : times[next];
  return std::lerp(values[next - 1], values[wraps ? 0 : next], (moment.time - shift - from) / (to - from));
}

double TimeSeries::next_break(double time) const {
  const double cycle = period > 0 ? std::floor((time - times.front()) / period) : 0;
  for (int later = 0; later < (period > 0 ? 3 : 1); ++later) {
    const double shift = (cycle + later) * period;
    const auto next = std::ranges::partition_point(times, [&](double t) { return has_reached(time, shift + t); });
    if (next != times.end()) return shift + *next;
  }
  return infinity;
}

std::vector<Column> Environment::columns(Moment moment, const double* state) const {
  std::vector<Column> all(slots);
  for (int k = 0; state != nullptr && k < fields; ++k)
    all[k].cells = state + static_cast<std::size_t>(k) * domain->size();
  all[fields].uniform = moment.time;
  all[fields + 1].cells = domain->x.data();
  all[fields + 2].cells = domain->y.data();
  for (const MapInput& map : maps) all[map.slot].cells = map.values.data();
  for (const TimeSeries& one : series) all[one.slot].uniform = one.at(moment);
  return all;
}

std::vector<double> Environment::symbols(Moment moment, int cell) const {
  std::vector<double> values;
  values.reserve(slots);
  for (const Column& column : columns(moment))
    values.push_back(column.cells != nullptr && cell >= 0 ? column.cells[cell] : column.uniform);
  return values;
}

std::vector<double> Environment::evaluate(const Model& model, const Expr& expr, Moment moment,
                                          const double* state) const {
  const Expr expanded = model.expand(expr);
  std::vector<double> values(domain->size());
  Program({&expanded, 1}).evaluate(columns(moment, state), values.size(), values.data());
  return values;
}

double Environment::next_break(double time) const {
  double next = infinity;
  for (const TimeSeries& one : series) next = std::min(next, one.next_break(time));
  return next;
}

Environment bare_environment(const Model& model, Domain domain) {
  return {std::make_shared<const Domain>(std::move(domain)), model.size(), static_cast<int>(model.symbols.size())};
}

}  // namespace resfront
