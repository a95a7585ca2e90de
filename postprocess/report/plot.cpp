#include "postprocess/report/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/text.hpp"

namespace resfront {
namespace {

constexpr double left = 84, right = 600, top = 44, bottom = 344, page_width = 860;

/// The first seven are Okabe and Ito's, which readers with any colour vision tell apart.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                             "#56b4e9", "#000000", "#8c6d31", "#7b4fa3", "#808080"};

std::string text_at(double x, double y, std::string_view text, std::string_view attributes = "text-anchor=\"middle\"") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes, escape_markup(text));
}

std::string upright_text(double x, double y, std::string_view text) {
  return text_at(x, y, text, fmt::format(R"x(text-anchor="middle" transform="rotate(-90 {:.1f} {:.1f})")x", x, y));
}

std::string segment(double x1, double y1, double x2, double y2, std::string_view colour) {
  return fmt::format("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" stroke=\"{}\"/>\n", x1, y1, x2, y2, colour);
}

std::string scale_colour(double share) {
  const auto [r, g, b] = colour_of(share);
  return fmt::format("#{:02x}{:02x}{:02x}", r, g, b);
}

std::string document(const std::string& title, double height, const std::string& content) {
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {0} {1:.0f}\" width=\"{0}\" height=\"{1:.0f}\" "
      "role=\"img\" "
      "font-family=\"sans-serif\" font-size=\"13\">\n<title>{2}</title>\n<rect width=\"100%\" height=\"100%\" "
      "fill=\"white\"/>\n{3}{4}</svg>\n",
      page_width, height, escape_markup(title), text_at(left, 24, title, R"(font-size="15" font-weight="bold")"),
      content);
}

class Axis {
 public:
  Axis(double from_pixel, double to_pixel, bool is_log = false) : from_(from_pixel), to_(to_pixel), is_log_(is_log) {}

  [[nodiscard]] bool can_show(double value) const { return std::isfinite(value) && (!is_log_ || value > 0); }

  void include(double value) {
    if (!can_show(value)) return;
    low_ = std::min(low_, scaled(value));
    high_ = std::max(high_, scaled(value));
  }

  void pad(double share) {
    if (low_ > high_) low_ = high_ = 0;
    const double size = std::max(std::abs(low_), std::abs(high_));
    const bool is_flat = !(high_ - low_ > 1e-9 * size + 1e-300);
    const double room_if_flat = size > 1e-300 ? size / 10 : 1;
    const double margin = is_flat ? room_if_flat : share * (high_ - low_);
    low_ -= margin;
    high_ += margin;
  }

  [[nodiscard]] double units_per_pixel() const { return (high_ - low_) / std::abs(to_ - from_); }
  void widen_to(double wanted_per_pixel) { pad(std::max(wanted_per_pixel / units_per_pixel() - 1, 0.0) / 2); }

  [[nodiscard]] double pixel(double value) const {
    return std::lerp(from_, to_, (scaled(value) - low_) / (high_ - low_));
  }

  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> values;
    const bool by_decade = is_log_ && high_ - low_ > 0.9;
    const double low = by_decade ? low_ : unscaled(low_), high = by_decade ? high_ : unscaled(high_);
    const double rough = (high - low) / std::clamp(std::abs(to_ - from_) / 45, 1.5, 6.0),
                 power = std::pow(10, std::floor(std::log10(rough)));
    double round = 10 * power;
    for (const double leading : {5, 2}) {
      if (rough <= leading * power) round = leading * power;
    }
    const double step = std::max(round, by_decade ? 1.0 : 0.0);
    const double first = std::ceil(low / step);
    for (int k = 0; k < 20 && (first + k) * step <= high + 1e-9 * step; ++k)
      values.push_back(by_decade ? unscaled((first + k) * step) : (first + k) * step + 0.0);
    return values;
  }

 private:
  [[nodiscard]] double scaled(double value) const { return is_log_ ? std::log10(value) : value; }
  [[nodiscard]] double unscaled(double value) const { return is_log_ ? std::pow(10, value) : value; }

  double from_, to_, low_ = HUGE_VAL, high_ = -HUGE_VAL;
  bool is_log_;
};

std::string tick_label(double value) { return fmt::format("{:.7g}", value); }

/// Grid, ticks and labels of a panel whose lower right corner is at (east, south).
std::string frame(const Axis& x, const Axis* y, double east, double south, const std::string& x_label,
                  const std::string& y_label) {
  std::string svg;
  for (const double tick : x.ticks())
    svg += segment(x.pixel(tick), top, x.pixel(tick), south + 4, "#ddd") +
           text_at(x.pixel(tick), south + 18, tick_label(tick));
  for (const double tick : y != nullptr ? y->ticks() : std::vector<double>()) {
    svg += segment(left - 4, y->pixel(tick), east, y->pixel(tick), "#ddd") +
           text_at(left - 7, y->pixel(tick) + 4, tick_label(tick), R"(text-anchor="end")");
  }
  return svg +
         fmt::format("<path d=\"M{} {}V{:.1f}H{:.1f}\" fill=\"none\" stroke=\"#444\"/>\n", left, top, south, east) +
         text_at((left + east) / 2, south + 40, x_label) + upright_text(16, std::max((top + south) / 2, 80.0), y_label);
}

std::string draw(const Curve& curve, const std::vector<Point>& pixels) {
  const std::string colour =
      curve.shade >= 0 ? scale_colour(0.2 + 0.8 * curve.shade) : colours[curve.colour % colours.size()];
  std::string path;
  bool is_down = false;
  for (const Point p : pixels) {
    if (!std::isnan(p.x))
      path += fmt::format("{}{:.1f} {:.1f}", is_down ? 'L' : 'M', p.x, p.y) +
              (curve.style == Curve::Style::points ? "h0" : "");
    is_down = !std::isnan(p.x) && curve.style != Curve::Style::points;
  }
  const std::array styles{R"(stroke-width="2")", R"(stroke-width="2" stroke-dasharray="7 6")",
                          R"(stroke-width="2" stroke-dasharray="0.5 4")",
                          pixels.size() > 150 ? R"(stroke-width="4")" : R"(stroke-width="8")"};
  return fmt::format(
      "<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-linecap=\"round\" stroke-linejoin=\"round\" {}/>\n", path,
      colour, styles[static_cast<int>(curve.style)]);
}

}  // namespace

std::string to_svg(const Plot& plot) {
  Axis x(left, right, plot.log_x), y(bottom, top, plot.log_y);
  for (const Curve& curve : plot.curves) {
    for (std::size_t k = 0; k < curve.x.size(); ++k) {
      x.include(curve.x[k]);
      y.include(curve.y[k]);
      for (const double side : {-1, 1}) y.include(curve.error.empty() ? NAN : curve.y[k] + side * curve.error[k]);
    }
  }
  x.pad(0.02);
  y.pad(0.05);
  if (plot.is_to_scale) {
    x.widen_to(y.units_per_pixel());
    y.widen_to(x.units_per_pixel());
  }
  std::string svg = frame(x, &y, right, bottom, plot.x_label, plot.y_label);
  double legend = top + 8;
  for (const Curve& curve : plot.curves) {
    std::vector<Point> pixels;
    for (std::size_t k = 0; k < curve.x.size(); ++k) {
      const bool shows = x.can_show(curve.x[k]) && y.can_show(curve.y[k]);
      pixels.push_back(shows ? Point{x.pixel(curve.x[k]), y.pixel(curve.y[k])} : Point{NAN, NAN});
      if (!shows || curve.error.empty() || !y.can_show(curve.y[k] - curve.error[k])) continue;
      svg += segment(pixels.back().x, y.pixel(curve.y[k] - curve.error[k]), pixels.back().x,
                     y.pixel(curve.y[k] + curve.error[k]), "#444");
    }
    svg += draw(curve, pixels);
    if (curve.label.empty()) continue;
    svg += draw(curve, curve.style == Curve::Style::points
                           ? std::vector<Point>{{right + 26, legend}}
                           : std::vector<Point>{{right + 14, legend}, {right + 38, legend}});
    svg += text_at(right + 46, legend + 4, curve.label, "");
    legend += 19;
  }
  return document(plot.title, std::max(bottom + 52, legend), svg);
}

std::string bar_chart(const std::string& title, const std::string& axis_label,
                      const std::vector<std::pair<std::string, double>>& bars) {
  constexpr double pitch = 22;
  Axis x(left, right);
  x.include(0);
  for (const auto& bar : bars) x.include(bar.second);
  x.pad(0.05);
  const double south = top + pitch * static_cast<double>(bars.size());
  std::string svg = frame(x, nullptr, right, south, axis_label, "");
  double y = top;
  for (const auto& [name, value] : bars) {
    svg += fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"16\" fill=\"{}\"/>\n",
                       x.pixel(std::min(value, 0.0)), y + 3, std::abs(x.pixel(value) - x.pixel(0)),
                       colours[value > 0 ? 1 : 0]);
    svg += text_at(left - 6, y + 15, name, R"(text-anchor="end")") +
           text_at(right + 8, y + 15, fmt::format("{:+.4f}", value), "");
    y += pitch;
  }
  return document(title, south + 52, svg);
}

std::string to_svg(const MapPlot& map) {
  const double w = map.highest.x - map.lowest.x, h = map.highest.y - map.lowest.y,
               zoom = std::min((right - left) / w, 460 / h);
  const double east = left + zoom * w, south = top + zoom * h, bar_bottom = top + 220;
  Axis x(left, east), y(south, top), scale(bar_bottom, top);
  for (const Point corner : {map.lowest, map.highest}) {
    x.include(corner.x);
    y.include(corner.y);
  }
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const Picture& picture : map.pictures)
    std::tie(low, high) = std::pair(std::min(low, picture.low), std::max(high, picture.high));
  for (const double value : {low, high}) scale.include(value);
  scale.pad(0);

  std::string svg = frame(x, &y, east, south, "x (" + map.length_unit + ")", "y (" + map.length_unit + ")");
  for (std::size_t k = 0; k < map.pictures.size(); ++k) {
    svg += fmt::format(
        "<g class=\"frame\"{}><image x=\"{}\" y=\"{}\" width=\"{:.1f}\" height=\"{:.1f}\" preserveAspectRatio=\"none\" "
        "href=\"{}\"/>\n{}</g>\n",
        k + 1 < map.pictures.size() ? " display=\"none\"" : "", left, top, east - left, south - top,
        png_url(map.pictures[k], low, high),
        text_at(east + 30, bar_bottom + 30, k < map.captions.size() ? map.captions[k] : "", "font-weight=\"bold\""));
  }
  for (int band = 0; band < 44; ++band) {
    svg += fmt::format("<rect x=\"{:.1f}\" y=\"{}\" width=\"18\" height=\"5.5\" fill=\"{}\"/>", east + 50,
                       bar_bottom - 5 * (band + 1), scale_colour(high > low ? band / 43.0 : 0));
  }
  for (const double tick : scale.ticks()) svg += text_at(east + 74, scale.pixel(tick) + 4, tick_label(tick), "");
  return document(map.title, std::max(south, bar_bottom) + 52,
                  svg + upright_text(east + 40, (top + bar_bottom) / 2, map.value_label));
}

}  // namespace resfront
