#include "studies/sweep/findings.hpp"

#include <algorithm>

#include "core/messages.hpp"
#include "inference/distributions.hpp"
#include "models/analysis/roots.hpp"

namespace resfront {
namespace {

constexpr std::size_t most_thresholds = 200;

double growth_of(const Json& point, const std::string& invader) {
  return number_in(front_of(point, invader), "growth_rate");
}

std::string resident_of(const Json& point) {
  return point["fronts"].empty() ? "" : text_in(point["fronts"][0], "resident");
}

/// Between two points that have one resident.
void add_thresholds(const std::string& name, const Json& a, const Json& b, const Predictor& predict, Json& thresholds) {
  const std::string resident = resident_of(a);
  for (const std::string& invader : invaders_in(Json::array({a, b}))) {
    Sample barred{a["set"][name], growth_of(a, invader)}, open{b["set"][name], growth_of(b, invader)};
    if (std::isnan(barred.value + open.value) || (barred.value > 0) == (open.value > 0)) continue;
    if (thresholds.size() == most_thresholds)
      return warn(fmt::format("only the first {} thresholds are located", most_thresholds));
    if (barred.value > 0) std::swap(barred, open);
    Json set = a["set"];
    const auto growth_at = [&](double value) {
      set[name] = value;
      const Json point = predict(set);
      return resident_of(point) == resident ? growth_of(point, invader) : undefined;
    };
    std::tie(barred, open) = narrow_to_zero(growth_at, barred, open, 1e-12 * std::abs(open.x - barred.x));
    if (std::isnan(barred.value + open.value)) {
      warn(fmt::format("a threshold of '{}' in {} is not located: there is no prediction, or another resident, near it",
                       invader, name));
      continue;
    }
    set.erase(name);
    thresholds.push_back({{"invader", invader},
                          {"resident", resident},
                          {"parameter", name},
                          {"value", (barred.x + open.x) / 2},
                          {"invades", open.x > barred.x ? "above" : "below"},
                          {"set", set}});
  }
}

/// Growth rates into different residents have nothing to do with each other, so a change of resident is closed in on
/// first, and each side is searched alone.
void bisect(const std::string& name, const Json& a, const Json& b, const Predictor& predict, Json& thresholds,
            int halvings = 12) {
  if (resident_of(a) == resident_of(b)) return add_thresholds(name, a, b, predict, thresholds);
  if (halvings == 0) return;
  Json set = a["set"];
  set[name] = (number_in(a["set"], name) + number_in(b["set"], name)) / 2;
  const Json middle = predict(set);
  bisect(name, a, middle, predict, thresholds, halvings - 1);
  bisect(name, middle, b, predict, thresholds, halvings - 1);
}

Json quantiles_of(std::vector<double> speeds, const std::string& invader, const std::string& resident) {
  std::ranges::sort(speeds);
  const auto count = static_cast<double>(speeds.size());
  Json entry{{"invader", invader},
             {"resident", resident},
             {"points", speeds.size()},
             {"share_invading", static_cast<double>(speeds.end() - std::ranges::upper_bound(speeds, 0.0)) / count}};
  for (const int percent : {5, 25, 50, 75, 95})
    entry[fmt::format("q{:02}", percent)] = quantile_of_sorted(speeds, percent / 100.0);
  return entry;
}

}  // namespace

const Json& front_of(const Json& point, const std::string& invader) {
  static const Json none = Json::object();
  const auto found =
      std::ranges::find_if(point["fronts"], [&](const Json& front) { return front["invader"] == invader; });
  return found != point["fronts"].end() ? *found : none;
}

std::vector<std::string> invaders_in(const Json& points) {
  std::vector<std::string> names;
  for (const Json& point : points) {
    for (const Json& front : point["fronts"]) {
      if (std::ranges::count(names, text_in(front, "invader")) == 0) names.push_back(front["invader"]);
    }
  }
  return names;
}

Json find_thresholds(const SweepPlan& plan, const Json& points, const Predictor& predict) {
  constexpr int scan = 16;
  Json thresholds = Json::array();
  for (std::size_t a = 0; a < plan.axes().size(); ++a) {
    const Axis& axis = plan.axes()[a];
    for (int k = 0; plan.is_random() && k < scan; ++k) {
      bisect(axis.name, predict({{axis.name, axis.at(1.0 * k / scan)}}),
             predict({{axis.name, axis.at((k + 1.0) / scan)}}), predict, thresholds);
    }
    for (std::int64_t index = 0; !plan.is_random() && index < plan.size(); ++index) {
      if (index / plan.stride(a) % std::ssize(axis.values) > 0)
        bisect(axis.name, points[index - plan.stride(a)], points[index], predict, thresholds);
    }
  }
  return thresholds;
}

Json count_residents(const Json& points) {
  Json counts = Json::object();
  for (const Json& point : points) {
    if (const std::string resident = resident_of(point); !resident.empty())
      counts[resident] = counts.value(resident, 0) + 1;
  }
  return counts;
}

Json speed_quantiles(const Json& points) {
  Json all = Json::array();
  const Json residents = count_residents(points);
  for (const std::string& invader : invaders_in(points)) {
    for (const auto& [resident, count] : residents.items()) {
      std::vector<double> speeds;
      for (const Json& point : points) {
        const Json& front = front_of(point, invader);
        if (resident_of(point) != resident || std::isnan(number_in(front, "growth_rate"))) continue;
        const double measured = number_in(front, "measured"), predicted = number_in(front, "predicted");
        const double best = std::isfinite(measured) ? measured : predicted;
        speeds.push_back(std::isfinite(best) ? best : 0);
      }
      if (!speeds.empty()) all.push_back(quantiles_of(std::move(speeds), invader, resident));
    }
  }
  return all;
}

}  // namespace resfront
