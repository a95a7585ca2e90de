// report.html: one file that needs no network, with the answer first. All text is escaped here.
#pragma once

#include "formats/files.hpp"
#include "postprocess/report/plot.hpp"

namespace resfront {

/// Rows of cells, the first being the header.
using TextTable = std::vector<std::vector<std::string>>;

/// In aligned columns, for a terminal.
std::string to_text(const TextTable& table);

/// Significant digits; "-" if it is not a finite number.
std::string show(double value, int digits = 6);

class Report {
 public:
  Report(std::string title, std::string answer) : title_(std::move(title)), answer_(std::move(answer)) {}

  void heading(const std::string& text);
  void paragraph(const std::string& text);
  void table(const TextTable& rows);
  /// It is also saved as plots/NAME.svg.
  void figure(const std::string& name, const std::string& svg);
  /// With a slider through its pictures, if it has several.
  void map(const std::string& name, const MapPlot& plot);

  /// The title, the answer, and the headings, paragraphs and tables, for a terminal.
  [[nodiscard]] std::string text() const { return title_ + "\n\n" + answer_ + "\n" + text_; }

  void write(const Path& folder) const;

 private:
  std::string title_, answer_, body_, text_;
  std::vector<std::pair<std::string, std::string>> figures_;
};

}  // namespace resfront
