// The same answer on any number of ranks.
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

class Ranks : public Workspace {
 protected:
  static void expect_agreement(const std::string& input, const Words& settings,
                               const std::vector<int>& counts = {2, 3}) {
    Words words{input};
    for (const auto& setting : settings) words.insert(words.end(), {"--set", setting});
    const Json alone = resfront("run --json --overwrite -o alone", 1, words).json();
    for (const int ranks : counts) {
      const Json shared = resfront("run --json --overwrite -o shared", ranks, words).json();
      EXPECT_EQ(shared["ranks"], ranks);
      EXPECT_EQ(shared["steps"], alone["steps"]);
      for (const char* table : {"series.csv", "fronts.csv"})
        EXPECT_LT(table_distance(Path("alone") / table, Path("shared") / table), 1e-11) << ranks;
      if (alone["cells"] > 1) {
        EXPECT_LT(field_distance("alone", "shared"), 1e-11) << ranks;
      }
    }
  }
};

const std::string waves = "initial.values={I2='0.001*(1 + sin(x/3 + y/5))', Iv2='0.01*(x < 3)'}";

TEST_F(Ranks, AgreeOnGrids) {
  expect_agreement("resistance", {"domain={kind='rectangle', size=[70, 45], spacing=1}", waves, "time.end=200"},
                   {2, 3, 16});
  expect_agreement("resistance", {"domain={kind='rectangle', size=[9, 7], spacing=0.25, boundary='periodic'}", waves,
                                  "time.end=100"});
  expect_agreement("resistance", {"domain={kind='radial', size=90, spacing=1}", waves, "time.end=200"});
  expect_agreement("resistance",
                   {"domain={kind='line', size=90, spacing=1, boundary={left={Iv2=0.01}}}", waves, "time.end=200"});
  expect_agreement("sir", {}, {2});
}

TEST_F(Ranks, AgreeOnMapsAndMeshes) {
  expect_agreement(source_file("examples/lake/scenario.toml"), {"time.end=400"}, {2, 3, 5});
  expect_agreement(source_file("examples/country/scenario.toml"), {"time.end=400", "domain.spacing=3"});
}

TEST_F(Ranks, AgreeWhenTheyOutnumberTheCells) {
  expect_agreement("resistance", {"domain={kind='line', size=2, spacing=1}", waves, "time.end=50"}, {5});
  write("tiny.msh", triangle_mesh(2, 1, 1, 0));
  expect_agreement("resistance", {"domain={kind='mesh', file='tiny.msh'}", waves, "time.end=50"}, {7});
}

TEST_F(Ranks, AgreeUnderImplicitTypes) {
  const std::string line =
      "run resistance --overwrite --set domain={kind='rectangle',size=[12,9],spacing=1} --set time.end=30 --set "
      "initial.values.I1=0.001*x -o ";
  ASSERT_EQ(resfront(line + "ours").status, 0);
  for (const char* type : {"bdf", "rosw"}) {
    EXPECT_EQ(resfront(line + "stock --json -- -ts_monitor -ts_type " + type, 3).json()["ts_type"], type);
    EXPECT_LT(field_distance("ours", "stock"), 1e-4);
  }
}

TEST_F(Ranks, NarrowerVectorsAgree) {
  for (const char* example : {"lake", "country", "two-foci"}) {
    const Words input{source_file("examples") / example / "scenario.toml"};
    unsetenv("RESFRONT_SIMD");
    ASSERT_EQ(resfront("run --overwrite --set time.end=20 -o widest", 1, input).status, 0);
    for (const char* set : {"baseline", "avx2"}) {
      setenv("RESFRONT_SIMD", set, 1);
      ASSERT_EQ(resfront("run --overwrite --set time.end=20 -o narrow", 1, input).status, 0);
      EXPECT_LT(field_distance("widest", "narrow"), 1e-11) << example << set;
    }
  }
  unsetenv("RESFRONT_SIMD");
}

}  // namespace
}  // namespace resfront::testing
