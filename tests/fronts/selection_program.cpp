// Where fronts turn pushed: in a sweep, and on a map. Hadeler and Rothe's front does at a = 2.
#include "formats/text.hpp"
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

using Selection = Workspace;

TEST_F(Selection, ASweepLocatesTheTransitionOnAnyNumberOfRanks) {
  const Json alone = resfront("sweep hadeler-rothe --vary a=0.5:4:4 --select --json -o one").json();
  ASSERT_EQ(alone["transitions"].size(), 1);
  EXPECT_NEAR(alone["transitions"][0]["value"], 2, 1e-5);
  EXPECT_EQ(alone["transitions"][0]["pushed"], "above");
  EXPECT_RELATIVE(alone["points"][3]["fronts"][0]["selected"], 6 / std::sqrt(8), 1e-7);
  EXPECT_EQ(resfront("sweep hadeler-rothe --vary a=0.5:4:4 --select --json -o three", 3).json(), alone);
  EXPECT_THAT(read("one/sweep.csv"), HasSubstr(",pushed\n"));

  const Json sampled = resfront("sweep hadeler-rothe --vary a=0.5:4 --samples 3 --select --json -o sampled", 2).json();
  ASSERT_EQ(sampled["transitions"].size(), 1);
  EXPECT_NEAR(sampled["transitions"][0]["value"], 2, 1e-5);
}

TEST_F(Selection, ASweepWithoutItSaysThatItsSpeedsAreLinear) {
  EXPECT_THAT(resfront("sweep hadeler-rothe --vary a=0.5:4:4 -o out").out, HasSubstr("--select tells"));
  EXPECT_EQ(resfront("sweep hadeler-rothe --vary a=0.5:4:4 -o out --select --resume").status, 2);
}

// u (1 - u)(g + b u) invades for g > 0, and is pushed for g < b/2.
TEST_F(Selection, APushedStripBesideTheThresholdIsFoundAndDrawn) {
  write("m.toml", R"toml(parameters = { g = 1, b = 1 }
compartments.u = { strain = "u", diffusion = 1, initial = 0.9 }
equations.u = "u*(1 - u)*(g + b*u)"
)toml");
  const Json result = resfront("sweep m.toml --vary g=-0.1,1,2 --vary b=0.6,1 --select --json -o out", 2).json();
  ASSERT_EQ(result["transitions"].size(), 2);
  for (const Json& found : result["transitions"]) EXPECT_NEAR(found["value"], number_in(found["set"], "b") / 2, 1e-5);
  for (const char* label : {"bistable", "turns pushed", "threshold"})
    EXPECT_THAT(read("out/plots/border-u.svg"), HasSubstr(label));
}

TEST_F(Selection, AMapShowsWhereTheLinearSpeedIsTooLow) {
  write("s.toml", R"toml(model = "hadeler-rothe"
parameters.a = "if(x < 6, 1, if(x < 8, 3, 8))*(1 + 0.5*sin(t))"
domain = { kind = "rectangle", size = [10, 2], spacing = 0.25 }
time.end = 0.1
output.maps = true
)toml");
  for (const int ranks : {1, 3}) {
    const Finished run = resfront("run s.toml -o out --overwrite", ranks);
    EXPECT_THAT(run.err, HasSubstr("pushed on about 40% of the domain, and there runs up to 25% faster"));
    const auto excess = read_vtk("out/maps/maps.pvti").at("local_excess_u");
    EXPECT_EQ(std::ranges::count(excess, 0.0), 24 * 8);
    EXPECT_EQ(std::ranges::count_if(excess, [](double e) { return std::abs(e - (2.5 / std::sqrt(6) - 1)) < 1e-7; }),
              8 * 8);
  }
  EXPECT_THAT(resfront("run s.toml -o out --overwrite --set a=x/10").err, Not(HasSubstr("pushed")));
}

}  // namespace
}  // namespace resfront::testing
