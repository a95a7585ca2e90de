// Maps that change in time. With u' = q, a cell's end is the integral of its values.
#include "tests/support/geography.hpp"

namespace resfront::testing {
namespace {

class ChangingMaps : public Geography {
 protected:
  void SetUp() override {
    Geography::SetUp();
    write("tank.toml", "parameters.q = { value = 0, min = 0 }\ncompartments.u = {}\nequations.u = 'q'\n");
    for (const int level : {1, 3, 8})
      write(fmt::format("{}.asc", level), grid(2, 1, 0, 0, 1, [&](int i, int) { return level * (i + 1); }));
  }

  static Finished fill(const std::string& q, const std::string& time, int ranks = 1,
                       const std::string& domain = "kind='rectangle', size=[2, 1], spacing=1") {
    return resfront("run tank.toml --json --overwrite -o out", ranks,
                    {"--set", "domain={" + domain + "}", "--set", "q={" + q + "}", "--set", "time={" + time + "}"});
  }
  static double least_of(const Finished& run) { return run.json().at("final").at("u").at("min"); }

  /// Three slices of 1, 3 and 8 in the west, and twice that in the east.
  static void write_stack(const std::string& time_attributes, const std::string& data) {
    write("q.cdl",
          "netcdf q { dimensions: time = 3; two = 2; y = 2; x = 2; variables: double time(time); double ends(time, "
          "two);\n"
          "double y(y); y:axis = \"Y\"; double x(x); x:axis = \"X\"; float q(time, y, x);\n" +
              time_attributes + "\ndata: x = 0.5, 1.5; y = 0.5, 1.5; q = 1,2,1,2, 3,6,3,6, 8,16,8,16;\n" + data + " }");
    tool("ncgen -o q.nc q.cdl");
  }

  static Finished fill_districts(const std::string& rows, const std::string& keys, int ranks = 1) {
    write("two.geojson", features({{"West", ring(0, 0, 0.1, 0.1)}, {"East", ring(0.1, 0, 0.2, 0.1)}}));
    write("q.csv", "name,year,q\n" + rows);
    return fill("table='q.csv', polygons='two.geojson', key='name'" + keys, "start_date=2021-01-01, end=2024-01-01",
                ranks, "kind='map', file='two.geojson', spacing=2");
  }

  const std::string files = "raster=['1.asc', '3.asc', '8.asc']";
};

TEST_F(ChangingMaps, FilesAreJoinedByLinesOrHeldInSteps) {
  const Json lines = fill(files + ", times=[0, 2, 6]", "end=6", 2).json()["final"]["u"];
  EXPECT_NEAR(lines["min"], 2 * 2 + 4 * 5.5, 1e-12);
  EXPECT_NEAR(lines["max"], 2 * (2 * 2 + 4 * 5.5), 1e-12);
  EXPECT_NEAR(least_of(fill(files + ", times=[0, 2, 6], interpolation='step'", "end=7")), 2 + 12 + 8, 1e-12);
  EXPECT_NEAR(least_of(fill(files + ", times=[0, 2, 6], period=8", "end=16")), 2 * (4 + 22 + 9), 1e-12);
  EXPECT_NEAR(least_of(fill(files + ", times=[6, 2, 0], outside='hold'", "end=7")), 11 + 8 + 1, 1e-12);
}

TEST_F(ChangingMaps, BandsTakeDatesYearsAndMonths) {
  tool("gdalbuildvrt -q -separate all.vrt 1.asc 3.asc 8.asc");
  tool("gdal_translate -q all.vrt all.tif");
  const std::string steps = "raster='all.tif', interpolation='step', times=",
                    years = "start_date=2020-01-01, end=2023-01-01";
  for (const std::string times :
       {"[2020-01-01, 2021-01-01, 2022-01-01]", "[2020, 2021, 2022]", "['2020', '2021', '2022']"})
    EXPECT_NEAR(least_of(fill(steps + times, years)), 366 + 3 * 365 + 8 * 365, 1e-9) << times;
  EXPECT_NEAR(least_of(fill(steps + "['2020-01', '2020-02', '2020-03']", "end=61")), 31 + 3 * 29 + 8, 1e-10);
}

TEST_F(ChangingMaps, FilesMayLieOnDifferentGrids) {
  write("fine.asc", grid(4, 2, 0, 0, 0.5, [](int i, int) { return i; }));
  const Json u = fill("raster=['1.asc', 'fine.asc', '3.asc'], times=[0, 1, 2], interpolation='step'", "end=3")
                     .json()["final"]["u"];
  EXPECT_NEAR(u["min"], 1 + 0.5 + 3, 1e-12);
  EXPECT_NEAR(u["max"], 2 + 2.5 + 6, 1e-12);
}

TEST_F(ChangingMaps, NetcdfBringsItsOwnTimes) {
  write_stack("time:units = \"hours since 1900-01-01\";", "time = 1051896, 1051944, 1052040;");
  const std::string q = "raster='q.nc', variable='q'";
  EXPECT_NEAR(least_of(fill(q, "end=6", 2)), 26, 1e-9);
  EXPECT_NEAR(least_of(fill(q, "start_date=2020-01-03, end=4")), 22, 1e-9);
  EXPECT_NEAR(least_of(fill(q + ", period=8", "end=16")), 70, 1e-9);
  EXPECT_NEAR(least_of(fill(q + ", band=2", "end=6")), 18, 1e-9);
  EXPECT_NEAR(least_of(fill(q + ", times=[0, 1, 2]", "end=2")), 7.5, 1e-9);
}

TEST_F(ChangingMaps, NetcdfBoundsStartTheSteps) {
  write_stack("time:units = \"days since 2021-01-01\"; time:calendar = \"360_day\"; time:bounds = \"ends\";",
              "time = 15, 45, 75; ends = 0, 30, 30, 60, 60, 90;");
  EXPECT_NEAR(least_of(fill("raster='q.nc', variable='q', interpolation='step'", "end=90")), 31 + 3 * 28 + 8 * 31,
              1e-9);
}

TEST_F(ChangingMaps, AnOldClimatologyKeepsItsSeasons) {
  write_stack("time:units = \"days since 1961-01-01\";", "time = 0, 100, 200;");
  const Finished run =
      fill("raster='q.nc', variable='q', interpolation='step', period=365", "start_date=2021-01-01, end=110");
  EXPECT_NEAR(least_of(run), 100 + 3 * 10, 1e-9);
  EXPECT_THAT(run.err, HasSubstr("moved by 60 years"));
}

TEST_F(ChangingMaps, DistrictsFollowTheirYears) {
  const std::string rows = "West,2021,1\nEast,2021,10\nWest,2022,2\nEast,2022,30\nWest,2023,4\nEast,2023,20\n";
  const Json steps = fill_districts(rows, ", interpolation='step'", 2).json()["final"]["u"];
  EXPECT_NEAR(steps["min"], 7 * 365, 1e-9);
  EXPECT_NEAR(steps["max"], 60 * 365, 1e-8);
  // From the middle of one year to that of the next, and level beyond.
  EXPECT_NEAR(least_of(fill_districts(rows, "")), (0.5 + 1.5 + 3 + 2) * 365, 1e-9);
  EXPECT_NEAR(least_of(fill_districts(rows, ", where={year=2022}")), 6 * 365, 1e-9);
}

TEST_F(ChangingMaps, ADistrictsMissingYearIsBridgedOrNamed) {
  const std::string east = "East,2021,10\nEast,2022,30\nEast,2023,20\n";
  const Finished bridged = fill_districts(east + "West,2021,1\nWest,2023,4\n", ", interpolation='step'");
  EXPECT_NEAR(least_of(bridged), 6 * 365, 1e-9);
  EXPECT_THAT(bridged.err, HasSubstr("1 gap(s) where a district lacks a time"));
  EXPECT_THAT(fill_districts(east + "West,2022,1\n", ", interpolation='step'", 2).err,
              HasSubstr("has none for the district 'West' at time 0"));
  EXPECT_THAT(fill_districts(east + "East,2022,1\n", "").err, HasSubstr("q.csv:5: 'East' comes twice at one time"));
}

TEST_F(ChangingMaps, MistakesAreNamedBeforeTheRunStarts) {
  write("hole.asc", grid(2, 1, 0, 0, 1, [](int i, int) { return i - 1; }));
  write("negative.asc", grid(2, 1, 0, 0, 1, [](int, int) { return -0.001; }));
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {files, "names 3 rasters; add times"},
      {files + ", times=[0, 6]", "'times' has 2 value(s), but there are 3 files"},
      {files + ", times=[0, 6, 6]", "slices 2 and 3 of 'q' have the same time"},
      {files + ", times=[0, 2, 5]", "the stack covers times 0 to 5"},
      {files + ", times=[0, 2, 6], period=4", "longer than its period"},
      {"raster='1.asc', period=4", "gives it no times"},
      {"raster='1.asc', band=1, times=[0]", "remove 'band'"},
      {"raster=[]", "'raster' is empty"},
      {"raster=['1.asc', 'none.asc'], times=[0, 6]", "none.asc"},
      {"raster=['1.asc', 'hole.asc'], times=[0, 6]", "hole.asc' has no data for 1 of the 2 cells"},
      {"raster=['1.asc', 'negative.asc', '8.asc'], times=[0, 2, 6]", "'q' must be at least 0, but is -0.001"}};
  for (const auto& [q, message] : mistakes) {
    const Finished run = fill(q, "end=6", 2);
    EXPECT_EQ(run.status, 2) << q;
    EXPECT_THAT(run.err, HasSubstr(message));
  }
}

TEST_F(ChangingMaps, AResumedRunTakesUpItsSliceAndNoticesAChangedOne) {
  write("s.toml",
        "model = 'tank.toml'\ndomain = { kind = 'rectangle', size = [2, 1], spacing = 1 }\nparameters.q = { " + files +
            ", times = [0, 2, 6] }\n");
  ASSERT_EQ(resfront("run s.toml -o out --set time.end=3").status, 0);
  EXPECT_NEAR(least_of(resfront("run s.toml -o out --json --resume --set time.end=5", 2)), 4 + 3 * (3 + 6.75) / 2,
              1e-12);
  write("8.asc", read("3.asc"));
  EXPECT_THAT(resfront("run s.toml -o out --resume --set time.end=6").err, HasSubstr("the input has changed"));
}

TEST_F(ChangingMaps, AnalysisTakesACycleOfSlicesAsSeasons) {
  // A strain's growth over a cycle is its mean rate: here 35/8 in the west, and twice that in the east.
  const Json analysis = resfront("analyze fisher-kpp --json", 1,
                                 {"--set", "domain={kind='rectangle', size=[2, 1], spacing=1}", "--set", "d=1e-9",
                                  "--set", "r={" + files + ", times=[0, 2, 6], period=8, scale=0.01}"})
                            .json();
  EXPECT_EQ(analysis["period"], 8);
  EXPECT_RELATIVE(analysis["invasions"][0]["growth_rate"], 0.015 * 35 / 8, 1e-6);
  EXPECT_RELATIVE(analysis["on_domain"]["invasions"][0]["growth_rate"], 0.02 * 35 / 8, 1e-4);
}

}  // namespace
}  // namespace resfront::testing
