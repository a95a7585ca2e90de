// What plots and maps are drawn with. All text is escaped here.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace resfront {

std::string text_at(double x, double y, std::string_view text, std::string_view attributes = "text-anchor=\"middle\"");
std::string segment(double x1, double y1, double x2, double y2, std::string_view colour);

/// In characters, and not in bytes.
std::size_t length_of(std::string_view text);
/// About as wide as the widest common fonts set it.
inline double text_width(std::string_view text, double font) {
  return 0.6 * font * static_cast<double>(length_of(text));
}
/// Broken at spaces.
std::vector<std::string> wrapped_lines(const std::string& text, std::size_t most_characters);

/// The content runs from y = 0 to `height`, and the title stands above it.
std::string svg_document(const std::string& title, double width, double height, const std::string& content);

/// From values to pixels, along one axis.
class Ruler {
 public:
  Ruler(double from_pixel, double to_pixel, bool is_log = false) : from_(from_pixel), to_(to_pixel), is_log_(is_log) {}

  [[nodiscard]] bool can_show(double value) const { return std::isfinite(value) && (!is_log_ || value > 0); }

  void include(double value) {
    if (!can_show(value)) return;
    low_ = std::min(low_, scaled(value));
    high_ = std::max(high_, scaled(value));
  }

  /// By this share of its range, at either end.
  void pad(double share);

  [[nodiscard]] double units_per_pixel() const { return (high_ - low_) / std::abs(to_ - from_); }
  void widen_to(double wanted_per_pixel) { pad(std::max(wanted_per_pixel / units_per_pixel() - 1, 0.0) / 2); }

  [[nodiscard]] double pixel(double value) const {
    return std::lerp(from_, to_, (scaled(value) - low_) / (high_ - low_));
  }

  [[nodiscard]] std::vector<double> ticks() const;

 private:
  [[nodiscard]] double scaled(double value) const { return is_log_ ? std::log10(value) : value; }
  [[nodiscard]] double unscaled(double value) const { return is_log_ ? std::pow(10, value) : value; }

  double from_, to_, low_ = HUGE_VAL, high_ = -HUGE_VAL;
  bool is_log_;
};

std::string tick_label(double value);

}  // namespace resfront
