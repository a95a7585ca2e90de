#include "scenario/values.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/messages.hpp"
#include "meshes/locate.hpp"
#include "scenario/district_values.hpp"
#include "scenario/geo_keys.hpp"
#include "scenario/keys.hpp"
#include "scenario/series.hpp"

namespace resfront {

int ValueReader::add_input(Model& model, const Node& node, Symbol::Role role) {
  model.symbols.resize(environment_.slots, {.role = Symbol::Role::map});  // inputs that only other phases read
  model.symbols.push_back({.name = fmt::format("(data for {})", node.key), .role = role, .origin = node.origin});
  return environment_.slots++;
}

Expr ValueReader::add_map(Model& model, const Node& node, const std::string& file, SampledMap map) {
  const Domain& domain = *environment_.domain;
  const auto [least, most] = domain.range(map.values.data());
  readings_.push_back({node.key, file,
                       fmt::format("{}; values {:.6g} to {:.6g}, mean {:.6g}", map.reading, least, most,
                                   domain.mean(map.values.data()))});
  environment_.maps.push_back({add_input(model, node, Symbol::Role::map), std::move(map.values)});
  return Expr::symbol(environment_.maps.back().slot);
}

Expr ValueReader::read_raster(Model& model, const Node& node) {
  if (environment_.domain->dimension == 0)
    reject(node.origin, "a raster needs a [domain]; add one, or give '{}' a number", node.key);
  RasterSource source{read_geo_file(node, "raster"), node.at("scale").number, node.at("offset").number,
                      read_missing(node)};
  if (node.at("aggregate").text == "majority") source.aggregate = RasterSource::Aggregate::majority;
  return add_map(model, node, source.file.path, sample_raster(*environment_.domain, source));
}

Expr ValueReader::read_regions(Model& model, const Node& node) {
  std::vector<std::pair<std::string, double>> values;
  for (const Node& entry : node.at("regions").as_table()) values.emplace_back(entry.key, entry.as_number());
  return add_map(model, node, "", {region_values(*environment_.domain, values, node.origin), "by region of the mesh"});
}

Expr ValueReader::read_series(Model& model, const Node& node, double from) {
  TimeSeries series;
  agree(environment_.domain->comm, [&] {
    std::tie(series, readings_.emplace_back()) = resfront::read_series(node, calendar_, {from, std::max(from, end_)});
  });
  series.slot = add_input(model, node, Symbol::Role::clock);
  environment_.series.push_back(std::move(series));
  return Expr::symbol(environment_.series.back().slot);
}

Expr ValueReader::read(Model& model, const Node& node, double from) {
  if (!node.is(Node::Kind::table)) return model.read_expression(node);
  const Form* form = form_of(node, value_forms());
  if (form == nullptr) {
    node.allow({"raster", "regions", "table"});
    reject(node.origin, "'{}' needs a number, an expression, or one of the keys raster, regions and table", node.key);
  }
  const Node table = read_form(node, *form);
  if (form == &forms::raster) return read_raster(model, table);
  if (form == &forms::regions) return read_regions(model, table);
  if (form == &forms::series) return read_series(model, table, from);
  return add_map(model, table, table.at("table").text, read_district_values(table, *environment_.domain));
}

void ValueReader::redefine(Model& model, const Node& table, double from) {
  for (const Node& entry : table.as_table()) {
    const int slot = model.value_named(entry.key, entry.origin);
    const Expr definition = read(model, entry, from);
    model.symbols[slot].definition = definition;
    model.symbols[slot].origin = entry.origin;
  }
  model.check_definitions();
}

void require_range(const Domain& domain, std::span<const double> values, Range range, const Origin& origin,
                   const std::string& what, const std::string& when) {
  agree(domain.comm, [&] {
    const auto bad = std::ranges::find_if_not(values, [&](double value) { return range.contains(value); });
    if (bad == values.end()) return;
    reject(origin, "{} must be {}, but is {}{}{}", what, range.describe(), *bad,
           domain.where(static_cast<int>(bad - values.begin())), when);
  });
}

void check_varying_values(const Model& model, const Environment& environment, double from, double to) {
  const auto check_value = [&](const Expr& expr, Range range, const Origin& origin, const std::string& what) {
    const Dependence on = model.dependence(expr);
    if (on.state || !(on.space || on.time)) return;
    if (on.space && environment.domain->dimension == 0)
      reject(origin, "{} varies in space, which needs a [domain]; add one", what);
    // Samples by the golden ratio, which no season is in step with; and the rows of the time series.
    std::vector<double> times{from};
    for (int k = 1; on.time && k < (on.space ? 16 : 2000); ++k)
      times.push_back(std::lerp(from, to, std::fmod(k * 0.6180339887498949, 1)));
    for (double t = from; on.time && !on.space && times.size() < 100000 && (t = environment.next_break(t)) < to;)
      times.push_back(t);
    std::ranges::sort(times);
    const Tape tape(std::vector{model.expand(expr)});
    for (const double t : times) {
      const std::string when = on.time ? fmt::format(" at t = {:.6g}", t) : "";
      if (on.space)
        require_range(*environment.domain, environment.evaluate(model, expr, {t}), range, origin, what, when);
      double value = 0;
      if (!on.space) tape.evaluate(environment.symbols({t}), &value);
      if (!on.space && !range.contains(value))
        reject(origin, "{} must be {}, but is {}{}", what, range.describe(), value, when);
    }
  };
  for (int slot = 0; slot < std::ssize(model.symbols); ++slot) {
    const Symbol& symbol = model.symbols[slot];
    const bool is_bounded = symbol.range.min > -infinity || symbol.range.max < infinity;
    if (symbol.role == Symbol::Role::parameter || is_bounded)
      check_value(Expr::symbol(slot), symbol.range, symbol.origin, "'" + symbol.name + "'");
  }
  for (const DiffusionGroup& group :
       environment.domain->dimension > 0 ? KernelPlan(model).groups : std::vector<DiffusionGroup>()) {
    const Symbol& first = model.symbols[group.fields[0]];
    check_value(group.diffusion, non_negative, first.origin, "the diffusion of '" + first.name + "'");
    check_value(group.density, non_negative, first.origin, "the density of '" + first.name + "'");
  }
}

}  // namespace resfront
