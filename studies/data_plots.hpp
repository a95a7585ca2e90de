// How fits and forecasts show observations, times and unknowns.
#pragma once

#include "inference/observations.hpp"
#include "inference/unknowns.hpp"
#include "postprocess/report/plot.hpp"

namespace resfront {

/// Calendar years where there is a calendar, and else the model's clock.
class TimeScale {
 public:
  explicit TimeScale(Calendar calendar) : calendar_(std::move(calendar)) {}

  [[nodiscard]] bool is_dated() const { return calendar_.start && !std::isnan(calendar_.days_per_unit()); }
  [[nodiscard]] std::string label() const { return is_dated() ? "year" : "time (" + calendar_.unit + ")"; }
  /// The middle of 2020 is 2020.5.
  [[nodiscard]] double position(double time) const;
  /// Empty without a calendar, or for a time that is not finite.
  [[nodiscard]] std::string date(double time) const;

 private:
  Calendar calendar_;
};

/// With the date beside a time.
std::string show_value(const Unknown& unknown, double value, const Calendar& calendar, int digits);

/// As many as a page can hold, those with most rows first.
std::vector<int> sites_to_draw(const Observations& data);

/// `curve` with the points that a site has in a column of `values`.
Curve curve_at_site(const Observations& data, const Matrix& values, int site, int column, Curve curve);

}  // namespace resfront
