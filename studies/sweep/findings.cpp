#include "studies/sweep/findings.hpp"

#include <algorithm>

#include "core/messages.hpp"

namespace resfront {
namespace {

constexpr std::size_t most_thresholds = 200;

double growth_of(const Json& point, const std::string& invader) {
  return number_in(front_of(point, invader), "growth_rate");
}

void bisect(const std::string& name, const Json& a, const Json& b, const Predictor& predict, Json& thresholds) {
  for (const std::string& invader : invaders_in(Json::array({a, b}))) {
    const double at_a = growth_of(a, invader), at_b = growth_of(b, invader);
    if (std::isnan(at_a + at_b) || (at_a > 0) == (at_b > 0)) continue;
    if (thresholds.size() == most_thresholds)
      return warn(fmt::format("only the first {} thresholds are located", most_thresholds));
    Json set = a["set"];
    double barred = (at_a > 0 ? b : a)["set"][name], open = (at_a > 0 ? a : b)["set"][name];
    const bool invades_above = open > barred;
    for (int halving = 0; halving < 44; ++halving) {
      const double middle = set[name] = (barred + open) / 2;
      (growth_of(predict(set), invader) > 0 ? open : barred) = middle;
    }
    set[name] = open;
    const Json resident = front_of(predict(set), invader).value("resident", "");
    set.erase(name);
    thresholds.push_back({{"invader", invader},
                          {"resident", resident},
                          {"parameter", name},
                          {"value", (barred + open) / 2},
                          {"invades", invades_above ? "above" : "below"},
                          {"set", set}});
  }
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

Json speed_quantiles(const Json& points) {
  Json all = Json::array();
  for (const std::string& invader : invaders_in(points)) {
    std::vector<double> speeds;
    for (const Json& point : points) {
      const Json& front = front_of(point, invader);
      const double measured = number_in(front, "measured"), predicted = number_in(front, "predicted");
      if (!front.empty())
        speeds.push_back(std::isfinite(measured) ? measured : std::isfinite(predicted) ? predicted : 0);
    }
    std::ranges::sort(speeds);
    const auto count = static_cast<double>(speeds.size());
    Json entry{{"invader", invader},
               {"points", speeds.size()},
               {"share_invading", static_cast<double>(speeds.end() - std::ranges::upper_bound(speeds, 0.0)) / count}};
    for (const int percent : {5, 25, 50, 75, 95}) {
      const double place = percent / 100.0 * (count - 1);
      const auto below = static_cast<std::size_t>(place);
      entry[fmt::format("q{:02}", percent)] =
          std::lerp(speeds[below], speeds[std::min(below + 1, speeds.size() - 1)], place - std::floor(place));
    }
    all.push_back(entry);
  }
  return all;
}

}  // namespace resfront
