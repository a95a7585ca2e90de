#include "postprocess/report/report.hpp"

#include <algorithm>
#include <cmath>

#include "core/messages.hpp"
#include "formats/text.hpp"

namespace resfront {
namespace {

constexpr std::string_view style = R"(
body { font: 16px/1.5 sans-serif; color: #222; max-width: 880px; margin: 2em auto; padding: 0 1em; }
.answer { font-size: 1.15em; background: #eef5fa; border-left: 4px solid #0072b2; padding: 0.7em 1em;
          white-space: pre-line; }
.warning { background: #fdf3e3; border-left: 4px solid #e69f00; padding: 0.5em 1em; }
.table { overflow-x: auto; margin: 1em 0; }
table { border-collapse: collapse; font-size: 0.9em; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: 0.2em 1em 0.2em 0; border-bottom: 1px solid #ddd; }
figure { margin: 1.5em 0; }
svg { max-width: 100%; height: auto; }
input { width: 60%; vertical-align: middle; }
)";

constexpr std::string_view script = R"(
for (const slider of document.querySelectorAll("input[type=range]")) {
  slider.addEventListener("input", () => {
    slider.closest("figure").querySelectorAll(".frame").forEach((frame, k) =>
      frame.setAttribute("display", k === slider.valueAsNumber ? "inline" : "none"));
  });
}
)";

std::size_t width_of(const std::string& text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

}  // namespace

std::string show(double value, int digits) {
  return std::isfinite(value) ? fmt::format("{:.{}g}", value + 0.0, digits) : "-";
}

std::string to_text(const TextTable& table) {
  std::vector<std::size_t> widths;
  for (const auto& row : table) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t k = 0; k < row.size(); ++k) widths[k] = std::max(widths[k], width_of(row[k]));
  }
  std::string text;
  for (const auto& row : table) {
    std::string line;
    for (std::size_t k = 0; k < row.size(); ++k) line += "  " + row[k] + std::string(widths[k] - width_of(row[k]), ' ');
    text += line.erase(line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

void Report::heading(const std::string& text) {
  body_ += "<h2>" + escape_markup(text) + "</h2>\n";
  text_ += "\n" + text + "\n";
}

void Report::paragraph(const std::string& text) {
  body_ += "<p>" + escape_markup(text) + "</p>\n";
  text_ += "  " + text + "\n";
}

void Report::table(const TextTable& rows) {
  body_ += "<div class=\"table\"><table>\n";
  for (const auto& row : rows) {
    body_ += "<tr>";
    for (const auto& cell : row)
      body_ += fmt::format("<{0}>{1}</{0}>", &row == rows.data() ? "th" : "td", escape_markup(cell));
    body_ += "</tr>\n";
  }
  body_ += "</table></div>\n";
  text_ += to_text(rows);
}

void Report::figure(const std::string& name, const std::string& svg) {
  figures_.emplace_back(safe_name(name), svg);
  body_ += "<figure>\n" + svg + "</figure>\n";
}

void Report::map(const std::string& name, const MapPlot& plot) {
  figure(name, to_svg(plot));
  if (plot.pictures.size() < 2) return;
  body_.insert(body_.rfind("</figure>"), fmt::format("<div><label>time <input type=\"range\" min=\"0\" max=\"{0}\" "
                                                     "value=\"{0}\" autocomplete=\"off\"></label></div>\n",
                                                     plot.pictures.size() - 1));
}

void Report::write(const Path& folder) const {
  std::string cautions;
  for (const std::string& warning : warnings()) cautions += "<p class=\"warning\">" + escape_markup(warning) + "</p>\n";
  if (!figures_.empty()) make_folder(folder / "plots");
  for (const auto& [name, svg] : figures_) write_file(folder / "plots" / (name + ".svg"), svg);
  write_file(
      folder / "report.html",
      fmt::format(
          "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
          "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n<link rel=\"icon\" "
          "href=\"data:,\">\n"
          "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n<p class=\"answer\">{2}</p>\n{3}{4}"
          "<script>{5}</script>\n</body>\n</html>\n",
          escape_markup(title_), style, escape_markup(answer_), cautions, body_, script));
}

}  // namespace resfront
