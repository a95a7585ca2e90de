// The inputs in tests/cases/inputs, each of which invites a misreading, on one rank and on two.
#include "formats/text.hpp"
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

struct Expected {
  std::string pointer;  ///< into the JSON
  double value, tolerance;
};

struct InputCase {
  std::string folder;
  std::vector<Expected> expected;
  std::string says{};
  std::string line = "run s.toml";
  std::string control{};  ///< options for the same input without its trap, which must give the same arrival times
};

/// Of one degree by one on the equator. Counting cells of 1 km is right to under 1%.
constexpr double square_degree = 12308;
const std::string fit_sir = "fit s.toml --data d.csv --free beta,gamma";

Expected mean(const std::string& name, double value) { return {"/final/" + name + "/mean", value, 1e-7}; }

const std::vector<InputCase> cases{
    {"antimeridian", {}, "2 separate pieces", "run s.toml", "--set domain.file=control.geojson"},
    {"asc-float-nodata", {mean("u", 2)}},
    {"asc-nan-first", {mean("u", 3)}},
    {"class-raster-averaged", {mean("crop", 1)}},
    {"equal-area-is-not-true-distance", {}, "distorts lengths", "run s.toml", "--set domain.file=box.geojson"},
    {"exclude-no-prj", {{"/measure", 0.75 * square_degree, 0.01}}, "taken to be in the domain's"},
    {"fine-raster-subsampled", {mean("u", 1), {"/final/u/min", 0.6, 1e-7}, {"/final/u/max", 1.6, 1e-7}}},
    // Its values are those of each month's first day, but a month stands for its middle.
    {"fit-period-number-hang",
     {{"/parameters/beta/value", 0.15, 0.02}, {"/parameters/gamma/value", 0.05, 0.02}},
     "calendar months",
     fit_sir},
    {"fit-week-as-day",
     {{"/parameters/beta/value", 0.15, 1e-5}, {"/parameters/gamma/value", 0.05, 1e-5}},
     "each of 7 days",
     fit_sir},
    {"fit-year-as-day", {{"/parameters/f/value", 0.4855, 1e-4}}, "calendar years", "fit s.toml --data d.csv --free f"},
    {"geopackage-byte-raster", {mean("rr", 0.4)}},
    {"gpkg-layers", {{"/measure", square_degree, 0.01}}},
    {"kml-outline", {{"/measure", square_degree, 0.01}}},
    {"mesh-metres-as-km", {}, "larger than the Earth"},
    {"mesh-unfused", {{"/measure", 32, 1e-12}}, "5 node(s) coincide"},
    {"netcdf-raster", {mean("u", 27)}},
    {"partial-nodata-population", {mean("u", 1)}},
    {"period-formats", {mean("A", 31 + 2 * 28 + 3 * 31)}},
    {"pick-feature", {{"/measure", square_degree, 0.01}}},
    {"places-from-csv",
     {},
     "",
     "run s.toml",
     "--set place=[{name='A',lonlat=[30.3,0.5]},{name='B',lonlat=[30.7,0.5]}]"},
    {"series-long-format", {mean("A", 181 + 3 * 184)}},
    {"series-month-as-day", {mean("A", 30 + 31 + 31)}},
    {"sliver-gap", {}, "count as land", "run s.toml", "--set domain.file=control.geojson"},
    {"spreadsheet-serial-dates", {mean("A", 31 + 2 * 28 + 3 * 31)}},
    {"stack-no-band", {mean("u", 0.2)}, "band 1 ('2020') of 3 is used"},
    {"untagged-nodata", {mean("warm", 27)}, "holds -9999"},
    {"values-by-district", {mean("u", 0.5)}},
    {"zipped-shapefile", {{"/measure", square_degree, 0.01}}},
};

class InputCases : public Workspace, public ::testing::WithParamInterface<InputCase> {};

TEST_P(InputCases, GiveTheRightAnswer) {
  const InputCase& input = GetParam();
  copy(source_file("tests/cases/inputs") / input.folder, ".");
  const std::string line = input.line + " --json --overwrite -o out";
  const Json control = input.control.empty() ? Json() : resfront(line + " " + input.control).json()["places"];
  for (const int ranks : {1, 2}) {
    const Finished ended = resfront(line, ranks);
    const Json result = ended.json();
    EXPECT_THAT(ended.err, HasSubstr(input.says));
    for (const auto& [pointer, value, tolerance] : input.expected)
      EXPECT_RELATIVE(result.at(Json::json_pointer(pointer)), value, tolerance) << pointer;
    for (const Json& place : control)
      EXPECT_RELATIVE(entry_of(result["places"], "name", place["name"])["arrival_u"], place["arrival_u"].get<double>(),
                      1e-6);
    if (input.folder == "mesh-unfused") {
      EXPECT_RELATIVE(result["final"]["u"]["min"], number_in(result["final"]["u"], "max"), 1e-6);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(All, InputCases, ::testing::ValuesIn(cases),
                         [](const auto& info) { return replace_all(info.param.folder, "-", "_"); });

}  // namespace
}  // namespace resfront::testing
