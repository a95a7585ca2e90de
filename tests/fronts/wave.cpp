// The travelling wave, against exact speeds and profiles, and against simulation where there is none.
#include "fronts/wave/wave.hpp"

#include "core/messages.hpp"
#include "tests/support/analysis.hpp"

namespace resfront::testing {
namespace {

using Waves = Workspace;

Json wave_in(const std::string& model, const Settings& settings = {}) {
  return analysis_of(model, settings)["invasions"].at(0);
}

Json wave_of_partial(const Settings& settings) { return invasion_of(analysis_of("resistance", settings), "partial"); }

void expect_wave(const Json& wave, double exact, const std::string& front) {
  ASSERT_EQ(wave["front"], front) << wave["wave_remark"];
  EXPECT_RELATIVE(wave["selected_speed"], exact, 1e-7);
}

TEST_F(Waves, PushedOnesRunAtHadelerAndRothesSpeed) {
  for (const double a : {2.05, 2.5, 8.0, 200.0, 1e5})
    expect_wave(wave_in("hadeler-rothe", {fmt::format("a={}", a)}), (2 + a) / std::sqrt(2 * a), "pushed");
}

TEST_F(Waves, TheUnitsDoNotMatter) {
  expect_wave(wave_in("hadeler-rothe", {"a=8", "r=1e-6", "d=4e8"}), 2.5 * 20, "pushed");
}

// The edge's decay is √(a/2), and the linear one is 1.
TEST_F(Waves, ThePushCrossesZeroAtASlope) {
  EXPECT_RELATIVE(wave_in("hadeler-rothe", {"a=2.0001"})["push"], std::sqrt(2.0001 / 2) - 1, 1e-3);
  expect_wave(wave_in("hadeler-rothe", {"a=1.9999"}), 2, "pulled");
}

TEST_F(Waves, BistableOnesRunAtNagumosSpeed) {
  for (const double a : {0.01, 0.25, 0.7, 0.98})
    expect_wave(wave_in("nagumo", {fmt::format("a={}", a)}), std::sqrt(0.5) * (1 - 2 * a), "bistable");
  EXPECT_THAT(text_in(analysis_of("nagumo", {"a=0.5"}), "headline"), HasSubstr("stands still"));
}

TEST_F(Waves, CubicAutocatalysisIsPushed) {
  expect_wave(wave_in(analysis_case("degenerate-front-called-bistable")), std::sqrt(0.5), "pushed");
}

TEST_F(Waves, TheProfileIsHadelerAndRothesLogisticCurve) {
  const Json profile = wave_in("hadeler-rothe", {"a=8"})["profile"];
  const std::vector<double> x = profile["x"], u = profile["values"]["u"];
  const double odds_at_zero = 1 / u.at(std::ranges::find(x, 0.0) - x.begin()) - 1;
  for (std::size_t k = 0; k < x.size(); ++k) EXPECT_NEAR(u[k], 1 / (1 + odds_at_zero * std::exp(2 * x[k])), 1e-6);
}

TEST_F(Waves, AnEpidemicThatLeavesNothingBehindIsPulled) {
  for (const double beta : {0.201, 0.5, 20.0})
    expect_wave(wave_in("sir", {fmt::format("beta={}", beta)}), 2 * std::sqrt(beta - 0.2), "pulled");
}

TEST_F(Waves, AWindThatCarriesEverythingAddsToTheSpeed) {
  write("blown.toml", R"toml(parameters.w = 0
compartments.A = { initial = 1, diffusion = 1, velocity = ["w"] }
compartments.B = { strain = "B", diffusion = 1, velocity = ["w"] }
flows.reaction = { from = "A", to = "B", rate = "A*B*(1 + 8*B)" }
)toml");
  for (const double wind : {-7, 3})
    expect_wave(wave_in("blown.toml", {fmt::format("w={}", wind)}), 2.5 + wind, "pushed");
}

TEST_F(Waves, ResistanceIsPulledFromItsThresholdUp) {
  expect_wave(wave_of_partial({}), 0.0892145268, "pulled");
  EXPECT_NEAR(wave_of_partial({"wind_x=-0.5"})["selected_speed"], 0.002601762, 5e-10);
  EXPECT_EQ(wave_of_partial({"f=0.458"})["front"], "pulled");
  EXPECT_EQ(wave_of_partial({"f=0.4"})["selected_speed"], nullptr);
}

// By benchmarks/pushed_by_wind.py, which shares no code with resfront.
TEST_F(Waves, AStrongWindPushesResistance) {
  const Json wave = wave_of_partial({"wind_x=2"});
  EXPECT_EQ(wave["front"], "pushed");
  EXPECT_NEAR(wave["selected_speed"], 0.728019, 1e-6);
}

TEST_F(Waves, TheCounterExampleLeadsTheAnalysis) {
  const std::string headline = analysis_of("resistance", counter_example)["headline"];
  EXPECT_THAT(headline, ::testing::StartsWith("'partial' invades 'sensitive' at a predicted 0.035720"));
  EXPECT_THAT(headline, HasSubstr("pushed"));
}

TEST_F(Waves, TheyAgreeWithSimulationWhereNoSpeedIsKnown) {
  write("rivals.toml", R"toml(parameters = { a = 0.9, D = 5 }
compartments.v = { strain = "v", diffusion = "D", initial = 1 }
compartments.u = { strain = "u", diffusion = 1 }
equations = { u = "u*(1 - u - a*v)", v = "v*(1 - v - 3*u)" }
)toml");
  for (const auto& [model, settings, front] : {std::tuple{"resistance", counter_example, "pushed"},
                                               {"fitzhugh-nagumo", {}, "bistable"},
                                               {"rivals.toml", {}, "pushed"},
                                               {"rivals.toml", {"a=2", "D=0"}, "bistable"}}) {
    const Json measured = fronts_of(model, settings)[0];
    EXPECT_EQ(measured["front"], front);
    expect_front(measured, measured["selected"], front);
  }
}

// A rare invader comes to rest at 0.1, and a large seed at 1. A plain run gives the speed of that front.
TEST_F(Waves, AFasterOneFromALargeSeedIsNamed) {
  write("steps.toml", R"toml(compartments.u = { strain = "u", diffusion = 1, initial = 0.9 }
equations.u = "u*(0.1 - u)*(0.15 - u)*(1 - u)"
)toml");
  const Json wave = wave_in("steps.toml");
  expect_wave(wave, 2 * std::sqrt(0.015), "pulled");
  const std::string remark = wave["wave_remark"];
  const Json run = result_of(
      "steps.toml", {"domain={kind='line',size=400,spacing=0.1}", "initial.values.u=if(x<20,1,0)", "time.end=500"});
  EXPECT_RELATIVE(run["fronts"][0]["speed"], std::stod(remark.substr(remark.rfind(' '))), 1e-3);
}

TEST_F(Waves, WhereThereIsNoneTheLinearSpeedIsFlagged) {
  for (const auto& [model, settings] : {std::pair<std::string, Settings>{"fisher-kpp", {"r=1 + 0.5*sin(2*pi*t/365)"}},
                                        {analysis_case("anomalous-speed-kink"), {}}}) {
    const Json analysis = analysis_of(model, settings);
    EXPECT_EQ(analysis["invasions"][0]["selected_speed"], nullptr);
    EXPECT_EQ(analysis["invasions"][0]["front"], nullptr);
    EXPECT_THAT(text_in(analysis, "headline"), HasSubstr("That is the linear speed"));
  }
}

TEST_F(Waves, APulseThatFadesHasNone) {
  const Json wave = wave_in("fitzhugh-nagumo", {"alpha=0.05", "beta=0.1"});
  EXPECT_EQ(wave["selected_speed"], nullptr);
  EXPECT_THAT(text_in(wave, "wave_remark"), HasSubstr("did not settle"));
}

TEST_F(Waves, ARunOnUniformGroundGivesTheSelectedSpeed) {
  const Json front = result_of("hadeler-rothe", {"a=8", "domain={kind='line',size=100,spacing=0.1}",
                                                 "initial.values.u=if(x<5,1,0)"})["fronts"][0];
  EXPECT_RELATIVE(front["selected"], 2.5, 1e-7);
  EXPECT_THAT(warnings(), ::testing::Contains(HasSubstr("25% above the linear speed of 2")));
}

}  // namespace
}  // namespace resfront::testing
