#include "solver/equations/environment.hpp"

#include <algorithm>

namespace resfront {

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
  Tape({&expanded, 1}).evaluate(columns(moment, state), values.size(), values.data());
  return values;
}

double Environment::next_break(double time) const { return resfront::next_break(series, time); }

Environment bare_environment(const Model& model, Domain domain) {
  return {std::make_shared<const Domain>(std::move(domain)), model.size(), static_cast<int>(model.symbols.size())};
}

}  // namespace resfront
