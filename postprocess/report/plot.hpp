// Plots as SVG that stands alone. All text is escaped here.
#pragma once

#include <string>
#include <vector>

namespace resfront {

struct Curve {
  enum class Style { line, dashed, dotted, points };

  std::string label{};           ///< empty: not in the legend
  std::vector<double> x{}, y{};  ///< NaN breaks the line
  Style style = Style::line;
  int colour = 0;
  double shade = -1;  ///< from 0 to 1: a colour of the map scale instead, for curves in a sequence
  std::vector<double> error{};
};

struct Plot {
  std::string title{}, x_label{}, y_label{};
  std::vector<Curve> curves{};
  bool log_x = false, log_y = false;
  bool is_to_scale = false;  ///< a unit is as long on both axes
};

std::string to_svg(const Plot& plot);

std::string bar_chart(const std::string& title, const std::string& axis_label,
                      const std::vector<std::pair<std::string, double>>& bars);

}  // namespace resfront
