#include "scenario/district_values.hpp"

#include <algorithm>
#include <cmath>

#include "core/collective.hpp"
#include "core/messages.hpp"
#include "formats/selection.hpp"
#include "formats/text.hpp"
#include "meshes/districts.hpp"
#include "scenario/geo_keys.hpp"
#include "scenario/tables.hpp"

namespace resfront {
namespace {

/// "GULU" is "Gulu", and a spreadsheet's 7 is the code "007".
std::string loose_key(const std::string& text) {
  const auto number = parse_number(text);
  return number ? csv_number(*number) : comparable(text);
}

/// `key` is one name for both files, or a table with one for each.
std::string key_for(const Node& node, const char* file) {
  const Node& key = node.at("key");
  return key.is(Node::Kind::table) ? key.at(file).as_text() : key.text;
}

GeoFile polygon_file(const Node& node) {
  GeoFile file = read_outline_file(node.at("polygons"));
  file.layer = node.text_or("layer", file.layer);
  file.crs = node.text_or("crs", file.crs);
  return file;
}

class DistrictJoin {
 public:
  DistrictJoin(const Node& node, const Domain& domain)
      : node_(node),
        domain_(domain),
        missing_(read_missing(node)),
        features_(read_features(domain, polygon_file(node))) {
    const std::string key = key_for(node, "table"), name = node.text_or("column", node.key);
    table_ = read_table(node.at("table").as_text(), {key, name}, node, node.origin);
    index_rows(table_.column(key), table_.column(name));
    const auto column = features_.attributes.find(key_for(node, "polygons"));
    if (!column) {
      reject(node.at("key").origin, "'{}' has no attribute '{}'; {}", features_.attributes.file,
             key_for(node, "polygons"), suggest(key_for(node, "polygons"), features_.attributes.header.cells));
    }
    for (const CsvRow& row : features_.attributes.rows) feature_names_.push_back(row.cells[*column]);
    const auto numbers = table_.numbers(table_.column(name));
    warn_of_sentinels(table_, table_.column(name), numbers);
    for (const std::size_t feature : features_.row_of) {
      const auto row = row_by_key_.find(loose_key(feature_names_[feature]));
      values_.push_back(row != row_by_key_.end() ? numbers[row->second] * node.at("scale").number : NAN);
    }
    districts_ = locate_in_districts(domain, features_.polygons);
    // Two files seldom draw a coast alike, and a mesh's nodes lie on it.
    join_nearest_district(domain, features_.polygons, std::vector(values_.size(), true), domain.spacing,
                          districts_.of_cell);
  }

  /// Collective.
  SampledMap sample() {
    warn_of_stray_rows();
    warn_of_overlaps();
    SampledMap map{.reading = fmt::format("{} row(s) joined by '{}' to the polygons of {}", table_.rows.size(),
                                          key_for(node_, "table"), features_.attributes.file)};
    const auto gaps =
        static_cast<double>(std::ranges::count_if(districts_.of_cell, [&](int p) { return lacks_value(p); }));
    if (const double all_gaps = reduce(domain_.comm, gaps, MPI_SUM); all_gaps > 0)
      map.reading += "; " + fill_gaps(all_gaps);
    for (const int polygon : districts_.of_cell)
      map.values.push_back(lacks_value(polygon) ? missing_.value : values_[polygon]);
    return map;
  }

 private:
  [[nodiscard]] bool lacks_value(int polygon) const { return polygon < 0 || std::isnan(values_[polygon]); }
  [[nodiscard]] const std::string& name_of(int polygon) const { return feature_names_[features_.row_of[polygon]]; }

  void index_rows(std::size_t key, std::size_t values) {
    for (std::size_t k = 0; k < table_.rows.size(); ++k) {
      const CsvRow& row = table_.rows[k];
      row_names_.push_back(row.cells[key]);
      const auto [earlier, is_new] = row_by_key_.emplace(loose_key(row.cells[key]), k);
      if (is_new) continue;
      const CsvRow& first = table_.rows[earlier->second];
      reject({table_.file, row.line}, "'{}' comes twice, here and on line {}; {}", row.cells[key], first.line,
             remedy_for_repeat(table_, first, row, std::array{key, values}));
    }
  }

  void warn_of_stray_rows() const {
    auto stray = row_by_key_;
    for (const std::string& name : feature_names_) stray.erase(loose_key(name));
    if (stray.empty()) return;
    const std::size_t first = stray.begin()->second;
    warn(fmt::format("{}:{}: {} row(s) name no polygon of '{}' and are not used, such as '{}' ({})", table_.file,
                     table_.rows[first].line, stray.size(), features_.attributes.file, row_names_[first],
                     suggest(row_names_[first], feature_names_)));
  }

  void warn_of_overlaps() const {
    const auto differ = [&](const std::array<int, 2>& pair) { return !(values_[pair[0]] == values_[pair[1]]); };
    const double cells =
        reduce(domain_.comm, static_cast<double>(std::ranges::count_if(districts_.overlaps, differ)), MPI_SUM);
    if (cells == 0) return;
    warn(fmt::format("polygons of '{}' with different values overlap in {} cell(s), where the later one is used",
                     features_.attributes.file, cells));
  }

  std::string fill_gaps(double gaps) {
    std::string remark = fmt::format("no value for {} of the {} cells", gaps, domain_.total_cells);
    const bool is_empty = gaps == static_cast<double>(domain_.total_cells);
    if (missing_.kind == Missing::Kind::reject || is_empty) refuse_gaps(remark);
    if (missing_.kind == Missing::Kind::value) {
      remark += fmt::format("; they take {}", missing_.value);
    } else {
      std::vector<bool> usable;
      for (const double value : values_) usable.push_back(!std::isnan(value));
      for (int& polygon : districts_.of_cell) polygon = lacks_value(polygon) ? -1 : polygon;
      const double farthest = join_nearest_district(domain_, features_.polygons, usable, HUGE_VAL, districts_.of_cell);
      remark += fmt::format("; they take the nearest district's, at most {:.3g} km away",
                            reduce(domain_.comm, farthest, MPI_MAX));
    }
    warn(fmt::format("'{}' has {}", table_.file, remark));
    return remark;
  }

  void refuse_gaps(const std::string& lack) const {
    agree(domain_.comm, [&] {
      const auto gap = std::ranges::find_if(districts_.of_cell, [&](int polygon) { return lacks_value(polygon); });
      if (gap == districts_.of_cell.end()) return;
      if (*gap < 0) {
        reject(node_.origin,
               "there is {}: the one{} lies in no polygon of '{}'; if its crs is right, add missing = \"nearest\" or a "
               "number",
               lack, domain_.where(static_cast<int>(gap - districts_.of_cell.begin())), features_.attributes.file);
      }
      const bool has_row = row_by_key_.contains(loose_key(name_of(*gap)));
      reject(node_.origin,
             "there is {}: '{}' has none for the district '{}'{}; add it, or if it is unknown, missing = \"nearest\" "
             "or a number",
             lack, table_.file, name_of(*gap), has_row ? "" : " (" + suggest(name_of(*gap), row_names_) + ")");
    });
  }

  const Node& node_;
  const Domain& domain_;
  Missing missing_;
  Features features_;
  CsvTable table_;
  std::map<std::string, std::size_t> row_by_key_;
  std::vector<std::string> row_names_, feature_names_;
  std::vector<double> values_;  // by polygon; NaN for none
  Districts districts_;
};

}  // namespace

SampledMap read_district_values(const Node& node, const Domain& domain) {
  if (domain.dimension != 2)
    reject(node.origin, "values by district need a [domain] of two dimensions; add a map or a mesh");
  std::optional<DistrictJoin> join;
  agree(domain.comm, [&] { join.emplace(node, domain); });
  return join->sample();
}

}  // namespace resfront
