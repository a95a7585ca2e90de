#include "studies/data_plots.hpp"
#include "studies/forecast/findings.hpp"
#include "studies/presentation.hpp"

namespace resfront {
namespace {

std::string percent(double share) { return std::isnan(share) ? "-" : fmt::format("{:.0f}%", 100 * share); }

class ForecastPage {
 public:
  ForecastPage(const FinishedForecast& forecast, const ForecastFindings& findings)
      : forecast_(forecast),
        question_(forecast.question),
        findings_(findings),
        domain_(forecast.scenario.problem.domain()),
        scale_(forecast.data.calendar) {}

  [[nodiscard]] std::string headline() const {
    const Eigen::Index mean = std::ssize(question_.places);
    const Quantiles& last = findings_.points.by_time.back();
    std::string text = fmt::format("{}, {} {} is {} (90%: {} to {}).", capitalised(when(question_.times.size() - 1)),
                                   domain_.dimension > 0 ? "the mean of" : "the value of", quoted({question_.quantity}),
                                   show(last.median[mean], 3), show(last.low[mean], 3), show(last.high[mean], 3));
    if (has_threshold() && mean > 0) {
      const auto likely = (findings_.points.chance_by_time.back().head(mean).array() > 0.5).count();
      text += fmt::format(" By then it has more likely than not {} at {} of {} places.", passing(), likely, mean);
    }
    if (!forecast_.family) text += "\nThere are no data, so this is what the priors alone imply.";
    if (findings_.held_out) text += "\n" + verdict(*findings_.held_out);
    return text;
  }

  void add_places(Report& report) const {
    if (!has_threshold()) return;
    const auto shown = times_to_tabulate();
    TextTable table{{"place", "median", "90% from", "to"}};
    for (const std::size_t k : shown) table[0].push_back("chance by " + question_.labels[k]);
    const Quantiles& arrival = findings_.points.arrival;
    for (Eigen::Index p = 0; p < arrival.median.size(); ++p) {
      table.push_back({name_of_point(p), arrival_text(arrival.median[p]), arrival_text(arrival.low[p]),
                       arrival_text(arrival.high[p])});
      for (const std::size_t k : shown) table.back().push_back(percent(findings_.points.chance_by_time[k][p]));
    }
    report.heading(fmt::format("When {} has {}{}", quoted({question_.quantity}), passing(),
                               question_.is_by_year ? "; a year stands for its middle" : ""));
    report.table(table);
  }

  void add_scores(Report& report) const {
    if (!findings_.held_out) return;
    const HeldOut& held = *findings_.held_out;
    TextTable table{
        {"forecast", "mean deviance", "mean absolute error", "inside its 90% interval"},
        {"the model", show(held.model.deviance, 3), show(held.model.mean_absolute_error, 3), percent(held.coverage)}};
    for (const auto& [name, score] : held.baselines)
      table.push_back({name, show(score.deviance, 3), show(score.mean_absolute_error, 3), "-"});
    report.heading(fmt::format("Scores on the {} values that were held out; lower is better", held.count));
    report.table(table);
  }

  void add_numbers(Report& report) const {
    constexpr double barely_narrowed = 0.8;
    TextTable table{{"uncertain", "median", "90% from", "to", "prior"}};
    std::vector<std::string> undetermined;
    for (int k = 0; k < std::ssize(forecast_.space.numbers()); ++k) {
      const Uncertain& number = forecast_.space.numbers()[k];
      const auto shown = [&](const Vector& values) {
        return show_value(number.unknown, values[k], forecast_.data.calendar, 3);
      };
      table.push_back({number.unknown.name + (number.prior.is_map() ? " (its level)" : ""),
                       shown(findings_.numbers.median), shown(findings_.numbers.low), shown(findings_.numbers.high),
                       number.prior.describe()});
      if (findings_.share_of_prior_width[k] > barely_narrowed) undetermined.push_back(number.unknown.name);
    }
    report.heading("What is uncertain");
    report.table(table);
    if (forecast_.family && !undetermined.empty())
      report.paragraph(
          fmt::format("The data barely narrow the prior of {}, so the forecast rests on it.", quoted(undetermined)));
  }

  void add_maps(Report& report, const Outlook& cells) const {
    if (domain_.dimension < 2) return;
    const Camera camera(domain_);
    const auto add = [&](const std::string& name, const std::string& title, const std::string& label,
                         const auto& field_at) {
      MapPlot plot{title, label, forecast_.scenario.model().length_unit, domain_.lowest, domain_.highest};
      const std::size_t count = question_.times.size(), stride = count / 25 + 1;
      for (std::size_t k = (count - 1) % stride; k < count; k += stride) {
        plot.pictures.push_back(camera.take(field_at(k).data()));
        plot.captions.push_back(when(k));
      }
      report.map(name, plot);
    };
    const std::string name = question_.quantity;
    if (has_threshold())
      add("chance", fmt::format("The chance that {} has {}", name, passing()), "chance",
          [&](std::size_t k) { return cells.chance_by_time[k]; });
    add("median", "The median of " + name, name, [&](std::size_t k) { return cells.by_time[k].median; });
    add("width", "The width of its 90% interval", name,
        [&](std::size_t k) -> Vector { return cells.by_time[k].high - cells.by_time[k].low; });
  }

  void add_histories(Report& report) const {
    constexpr Eigen::Index most = 24;
    const Eigen::Index mean = std::ssize(question_.places);
    for (Eigen::Index p = 0; p < std::min(mean, most); ++p)
      report.figure(fmt::format("place-{}", p + 1), to_svg(history(p)));
    report.figure("mean", to_svg(history(mean)));
  }

 private:
  static std::string capitalised(std::string text) {
    text[0] = static_cast<char>(std::toupper(text[0]));
    return text;
  }

  [[nodiscard]] bool has_threshold() const { return !std::isnan(question_.threshold); }
  [[nodiscard]] std::string passing() const {
    return fmt::format("{} {}", question_.is_falling ? "fallen below" : "passed", show(question_.threshold, 4));
  }
  [[nodiscard]] std::string when(std::size_t k) const {
    return question_.is_by_year ? "in mid-" + question_.labels[k]
                                : fmt::format("at {} {}", forecast_.data.calendar.unit, question_.labels[k]);
  }
  [[nodiscard]] std::string name_of_point(Eigen::Index p) const {
    if (p < std::ssize(question_.places)) return question_.places[p].name;
    return domain_.dimension > 0 ? "(the domain's mean)" : "(well mixed)";
  }

  [[nodiscard]] std::string arrival_text(double time) const {
    const auto text = [&](double at) { return scale_.is_dated() ? scale_.date(at).substr(0, 7) : show(at, 4); };
    if (time == 0) return "by " + text(0);
    return std::isfinite(time) ? text(time) : "after " + text(question_.end);
  }

  /// Up to four, from the last of the data that were fitted to the end.
  [[nodiscard]] std::vector<std::size_t> times_to_tabulate() const {
    const double known = std::min(forecast_.data.end(), forecast_.cut_off);
    const std::size_t last = question_.times.size() - 1,
                      first = std::min<std::size_t>(
                          std::ranges::upper_bound(question_.times, known) - question_.times.begin(), last);
    std::vector<std::size_t> shown;
    for (std::size_t k = 0; k < 4; ++k) shown.push_back(first + (last - first) * k / 3);
    shown.erase(std::unique(shown.begin(), shown.end()), shown.end());
    return shown;
  }

  [[nodiscard]] std::string verdict(const HeldOut& held) const {
    const bool by_deviance = forecast_.data.counts_a_share;
    const auto loss = [&](const Score& score) {
      return show(by_deviance ? score.deviance : score.mean_absolute_error, 3);
    };
    std::vector<std::string> others;
    for (const auto& [name, score] : held.baselines) others.push_back(loss(score) + " for " + name);
    return fmt::format(
        "On {} held-out values the model {}: its mean {} is {}, against {}. Its 90% intervals hold {} of them.",
        held.count, held.unbeaten.empty() ? "beats the baselines" : "does not beat " + join(held.unbeaten, " or "),
        by_deviance ? "deviance" : "absolute error", loss(held.model), join(others, " and "), percent(held.coverage));
  }

  /// The data of the site that has this point's name, or for the mean those that have no point.
  void add_data(Plot& plot, Eigen::Index p) const {
    const Observations& data = forecast_.data;
    const auto column = std::ranges::find(data.columns, question_.quantity, &Observations::Column::name);
    if (column == data.columns.end()) return;
    const Matrix seen = data.shares_or_values();
    Curve fitted{"data", {}, {}, Curve::Style::points, 1}, held{"held out", {}, {}, Curve::Style::points, 2};
    for (int k = 0; k < std::ssize(data.rows); ++k) {
      const Site& site = data.sites[data.rows[k].site];
      if (p < std::ssize(question_.places) ? site.name != question_.places[p].name : site.at.has_value()) continue;
      Curve& curve = has_reached(forecast_.cut_off, data.rows[k].time) ? fitted : held;
      curve.x.push_back(scale_.position(data.rows[k].time));
      curve.y.push_back(seen(k, column - data.columns.begin()));
    }
    for (const Curve& curve : {fitted, held}) {
      if (!curve.x.empty()) plot.curves.push_back(curve);
    }
  }

  [[nodiscard]] Plot history(Eigen::Index p) const {
    Plot plot{name_of_point(p), scale_.label(), question_.quantity};
    plot.curves = {{"median"}, {"90% interval", {}, {}, Curve::Style::dashed}, {"", {}, {}, Curve::Style::dashed}};
    for (std::size_t k = 0; k < question_.times.size(); ++k) {
      const auto& [low, median, high] = findings_.points.by_time[k];
      for (Curve& curve : plot.curves) curve.x.push_back(scale_.position(question_.times[k]));
      plot.curves[0].y.push_back(median[p]);
      plot.curves[1].y.push_back(low[p]);
      plot.curves[2].y.push_back(high[p]);
    }
    add_data(plot, p);
    return plot;
  }

  const FinishedForecast& forecast_;
  const Question& question_;
  const ForecastFindings& findings_;
  const Domain& domain_;
  TimeScale scale_;
};

}  // namespace

Report forecast_report(const FinishedForecast& forecast, const ForecastFindings& findings, const Outlook& cells,
                       const std::string& on_sampling) {
  const ForecastPage page(forecast, findings);
  Report report("Forecast of " + forecast.scenario.input.name, page.headline());
  page.add_maps(report, cells);
  page.add_places(report);
  page.add_scores(report);
  page.add_numbers(report);
  report.paragraph(on_sampling);
  page.add_histories(report);
  return report;
}

}  // namespace resfront
