// Wind and travel as a user runs them: on several ranks, from files, and through kills.
#include <csignal>
#include <numbers>

#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

class Movement : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    write("towns.csv", "name,x,y\nA,8,8\nB,60,9\n<i>C,31,25\nD,9,41\nE,62,40\n");
    write("s.toml", R"toml(model = "resistance"
domain = { kind = "rectangle", size = [72, 50], spacing = 1 }
parameters = { n_human = "20 + x", wind_x = "0.5 + 2*sin(t/40)", wind_y = "y/100" }
initial = { equilibrium = "sensitive" }
introduce = [{ from = "S", to = "I2", amount = 0.02, at = [8, 8], radius = 3, time = 20, every = 150 }]
change = [{ time = 100, every = 200, duration = 30, set = { f = 0.9, travel.rate = 0 } }]
travel = { zones = "towns.csv", gravity = { rate = 0.001, size = 0.86, distance = 3.62, scale = 30 } }
time = { end = 700 }
output = { every = 100, checkpoint_every = 35 }
)toml");
  }

  static void expect_same_results(const Path& a, const Path& b) {
    EXPECT_LT(field_distance(a, b), 1e-11);
    const auto seedings_in = [](const Path& result) {
      return Json::parse(read(result / "summary.json"))["travel"]["seedings"];
    };
    const Json first = seedings_in(a), second = seedings_in(b);
    ASSERT_EQ(first.size(), 5);
    ASSERT_EQ(second.size(), 5);
    for (std::size_t k = 0; k < first.size(); ++k) {
      for (const char* key : {"zone", "route", "source"}) EXPECT_EQ(first[k][key], second[k][key]);
      EXPECT_NEAR(first[k]["time"], number_in(second[k], "time"), 1e-8);
    }
  }
};

TEST_F(Movement, OneAndThreeRanksAgreeOnAGridAndAMesh) {
  write("ground.msh", triangle_mesh(36, 25, 2, 0.2));
  for (const Words& domain : {Words(), Words{"--set", "domain={kind='mesh', file='ground.msh'}"}}) {
    ASSERT_EQ(resfront("run s.toml -o one --overwrite", 1, domain).status, 0);
    ASSERT_EQ(resfront("run s.toml -o three --overwrite", 3, domain).status, 0);
    expect_same_results("one", "three");
  }
  EXPECT_THAT(read("one/report.html"), Not(HasSubstr("<i>C")));
}

TEST_F(Movement, NarrowerVectorsAgree) {
  ASSERT_EQ(resfront("run s.toml -o widest").status, 0);
  for (const std::string vectors : {"baseline", "avx2"}) {
    Words words = command("run s.toml -o " + vectors);
    words.insert(words.begin(), {"env", "RESFRONT_SIMD=" + vectors});
    ASSERT_EQ(execute(words).status, 0);
    expect_same_results("widest", vectors);
  }
}

TEST_F(Movement, AKilledRunResumesOnOtherRanks) {
  ASSERT_EQ(resfront("run s.toml -o whole").status, 0);
  for (int turn = 1; turn <= 3; ++turn) {
    Process process(command("run s.toml --resume -o broken", turn));
    ASSERT_TRUE(process.wait_until(
        [&] { return std::filesystem::exists(fmt::format("broken/fields/frame_{:06}.pvti", turn)); }));
    process.signal(SIGKILL);
    process.finish();
  }
  ASSERT_EQ(resfront("run s.toml --resume -o broken").status, 0);
  expect_same_results("whole", "broken");
}

TEST_F(Movement, AnEarlierCheckpointResumesButNotInAWind) {
  copy(source_file("tests/fixtures/format-1"), "old", std::filesystem::copy_options::recursive);
  const std::string line = "run old/scenario.toml -o old --resume --set time.end=400 --set ";
  EXPECT_THAT(resfront(line + "wind_x=1").err, HasSubstr("wind_x was not set and is now 1"));
  EXPECT_EQ(resfront(line + "wind_x=0").status, 0);
}

TEST_F(Movement, AWindOfChangingRastersIsThatOfItsFormula) {
  // Two pixels, whose values hold beyond their centres.
  const auto raster = [](const char* name, const char* values) {
    write(name, fmt::format("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\n{}\n", values));
  };
  raster("early.asc", "0.5 -0.25");
  raster("late.asc", "-1 3");
  write("w.toml", R"toml(model = "resistance"
domain = { kind = "rectangle", size = [20, 10], spacing = 1 }
initial = { equilibrium = "sensitive" }
introduce = [{ from = "Sv", to = "Iv2", amount = 0.1, at = [8, 5], radius = 3 }]
time = { end = 20, tolerance = 1e-9 }
)toml");
  ASSERT_EQ(
      resfront("run w.toml -o maps", 2, {"--set", "wind_x={raster=['early.asc', 'late.asc'], times=[0, 20]}"}).status,
      0);
  ASSERT_EQ(
      resfront("run w.toml -o formula", 1, {"--set", "wind_x=if(x < 10, 0.5 - 1.5*t/20, -0.25 + 3.25*t/20)"}).status,
      0);
  EXPECT_LT(field_distance("maps", "formula"), 1e-7);
}

TEST_F(Movement, DistrictsOfOneNameAreOneZone) {
  const auto box = [](const char* name, double west, double east) {
    const Json ring{{west, 0}, {east, 0}, {east, 1}, {west, 1}, {west, 0}};
    return Json{{"type", "Feature"},
                {"properties", {{"adm", name}}},
                {"geometry", {{"type", "Polygon"}, {"coordinates", Json::array({ring})}}}};
  };
  write("d.geojson", Json{{"type", "FeatureCollection"},
                          {"features", {box("Rim", 30, 31), box("Middle", 31, 32), box("Rim", 32, 33)}}}
                         .dump());
  write("trips.csv", "from,to,rate\nRim,Middle,2000\n");
  write("m.toml", "compartments.u = { density = 10, travels = true }\n");
  write("d.toml", R"toml(model = "m.toml"
domain = { kind = "map", file = "d.geojson", spacing = 1 }
travel = { zones = { polygons = "d.geojson", key = "adm" }, flows = "trips.csv" }
introduce = [{ to = "u", amount = 1, lonlat = [31.5, 0.5], radius = 20 }]
watch = [{ name = "rim", value = "if(abs(x) > 80, u, 1)" }]
time = { end = 50, tolerance = 1e-8 }
)toml");
  const Json result = resfront("run d.toml --json", 3).json();
  EXPECT_EQ(result["travel"]["zones"], 2);
  const double people = 10 * number_in(result, "measure"), mean = result["final"]["u"]["mean"];
  EXPECT_RELATIVE(mean * people / 10, 400 * std::numbers::pi, 1e-9);
  // The rim has two thirds of the people, to within a cell's width.
  EXPECT_RELATIVE(result["final"]["rim"]["min"], mean * (1 - std::exp(-2000 * 50 * (3 + 1.5) / people)), 0.01);
}

}  // namespace
}  // namespace resfront::testing
