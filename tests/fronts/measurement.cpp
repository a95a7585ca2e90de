#include "postprocess/fronts.hpp"

#include "fronts/measurement.hpp"
#include "models/analysis/analysis.hpp"
#include "tests/support/analysis.hpp"

namespace resfront::testing {
namespace {

using Fronts = Workspace;

TEST_F(Fronts, TheFitRecoversItsLaw) {
  Track track;
  for (int k = 1; k <= 1000; ++k) {
    track.times.push_back(k);
    track.positions.push_back(0.3 * k + 5 - 7.5 * std::log(k) + 20 / std::sqrt(k) + 1e-4 * std::sin(k));
  }
  EXPECT_NEAR(fit_asymptotic_law(track, 1000, 6).speed, 0.3, 1e-7);
  EXPECT_NEAR(fit_asymptotic_law(track, 1000, 4).log_coefficient, -7.5, 1e-4);
  EXPECT_NEAR(last_crossing(std::array{0.0, 1.0, 0.1, 0.01, 0.001}, 0.03).value(), 1 - std::log10(0.03), 1e-12);
}

TEST_F(Fronts, Pulled) {
  expect_front(fronts_of("fisher-kpp", {"r=0.02", "d=8", "K=1000"})[0], 0.8, "pulled");
  expect_front(fronts_of("hadeler-rothe", {"a=1"})[0], 2, "pulled");
  expect_front(fronts_of("autocatalysis", {"d1=0.5", "d2=2", "A0=3"})[0], 2 * std::sqrt(6), "pulled");
  expect_front(fronts_of("sir")[0], 2 * std::sqrt(0.3), "pulled");
}

TEST_F(Fronts, Pushed) {
  for (const double a : {2.2, 3.0, 8.0})
    expect_front(fronts_of("hadeler-rothe", {fmt::format("a={}", a)})[0], (2 + a) / std::sqrt(2 * a), "pushed");
}

TEST_F(Fronts, BistableFrontsAndPulses) {
  for (const double a : {0.25, 0.7}) {
    const Json front = fronts_of("nagumo", {fmt::format("a={}", a)})[0];
    expect_front(front, std::sqrt(0.5) * (1 - 2 * a), "bistable");
    EXPECT_TRUE(front["predicted"].is_null());
  }
  // As recovery slows, the pulse's speed rises to that of Nagumo's front, with a deficit in proportion.
  const auto pulse = [](double alpha) {
    return fronts_of("fitzhugh-nagumo", {fmt::format("alpha={}", alpha), fmt::format("beta={}", 2 * alpha)})[0];
  };
  const Json quick = pulse(0.002);
  EXPECT_EQ(quick["pulse"], true);
  EXPECT_NEAR(2 * number_in(pulse(0.001), "measured") - number_in(quick, "measured"), std::sqrt(0.5) * 0.8, 2e-3);
  EXPECT_EQ(pulse(0.05)["verdict"], "no-invasion");
}

TEST_F(Fronts, ResistanceAtOtherTreatmentFractions) {
  for (const auto& [f, partial, full] : {std::tuple{0.5, 0.0429162855, 0.0152666964},
                                         {0.8, 0.1659470332, 0.1325501542},
                                         {1.0, 0.2392503789, 0.1995597151}}) {
    const Json fronts = fronts_of("resistance", {fmt::format("f={}", f)});
    expect_front(fronts[0], partial, "pulled");
    expect_front(fronts[1], full, "pulled");
  }
  for (const Json& front : fronts_of("resistance", {"f=0.4"})) {
    EXPECT_EQ(front["verdict"], "no-invasion");
    EXPECT_THAT(text_in(front, "reason"), HasSubstr("the resident's"));
  }
}

TEST_F(Fronts, ATighterToleranceIsMet) {
  expect_front(fronts_of("resistance", {}, {.invaders = {"full"}, .tolerance = 1e-5})[0], 0.0635351648, "pulled", 1e-5);
}

TEST_F(Fronts, AWrongPredictionDoesNotMoveTheMeasurement) {
  const Dynamics dynamics(read_model(load_input("fisher-kpp").model));
  Invasion invasion = predict_invasion(dynamics, Vector::Zero(1), 0, -1);
  invasion.front->speed *= 1.05;
  const Measurement m = measure_front(dynamics, invasion, 1e-3);
  EXPECT_NEAR(m.speed, 2, m.uncertainty);
  EXPECT_EQ(m.verdict, Verdict::unresolved);
}

TEST_F(Fronts, StackedFronts) {
  const Json stacked = fronts_of("resistance", {"b_partial=0.06", "T2=2", "Tv2=4.5", "muv3=0.2", "Tv3=9"}, {}, true);
  EXPECT_EQ(stacked[0]["resident"], "sensitive");
  EXPECT_RELATIVE(stacked[0]["measured"], 0.2564658, 1e-4);
  EXPECT_EQ(stacked[1]["resident"], "partial");
  EXPECT_RELATIVE(stacked[1]["measured_together"], 0.0541944, 0.01);

  const Json usual = fronts_of(source_file("examples/two-foci/scenario.toml"));
  EXPECT_EQ(usual[1]["verdict"], "no-invasion");
  EXPECT_THAT(text_in(usual[1], "reason"), HasSubstr("dies out"));
}

TEST_F(Fronts, ARunGivesNoSpeedThatAWallHasTouched) {
  const auto front_in = [](const std::string& size, double end) {
    return result_of("fisher-kpp", {"domain={kind='rectangle', spacing=0.25, size=" + size + "}", "initial.values.u=0",
                                    "output.every=0", "introduce=[{to='u', amount=1, at=[0, 0], radius=3}]",
                                    fmt::format("time.end={}", end)})["fronts"][0];
  };
  const Json walled = front_in("[70, 30]", 25);
  const Json& stretch = walled["undisturbed"];
  EXPECT_TRUE(walled["speed"].is_null()) << walled;
  // A curved pulled front runs at 2 - 2/t, and must have been measured before it met the wall, on day 17.
  EXPECT_LT(stretch["to"], 17);
  EXPECT_RELATIVE(stretch["speed"], 2 - 4 / (number_in(stretch, "from") + number_in(stretch, "to")), 0.04);
  EXPECT_RELATIVE(front_in("[70, 70]", 25)["speed"], 2 - 2 / 21.9, 0.02);
}

TEST_F(Fronts, TheQuickstartQuotesNoInflatedSpeed) {
  const Json fronts = result_of(source_file("examples/two-foci/scenario.toml"), {"output.every=0"})["fronts"];
  ASSERT_EQ(fronts.size(), 2);
  for (const Json& front : fronts) {
    EXPECT_TRUE(front["speed"].is_null());
    EXPECT_LT(front["undisturbed"]["speed"], front["predicted"]);  // a pulled front approaches its speed from below
  }
}

TEST_F(Fronts, AnUnstructuredStripMatchesTheGrid) {
  write("strip.msh", triangle_mesh(300, 10, 1, 0.25));
  const auto speed_on = [](const std::string& domain) {
    const Settings settings{domain, "initial.equilibrium=sensitive",
                            "introduce=[{from='S', to='I2', amount='0.05*(x < 10)'}]", "time.end=3000"};
    return number_in(result_of("resistance", settings)["fronts"][0], "speed");
  };
  const double on_grid = speed_on("domain={kind='line', size=300, spacing=1}");
  EXPECT_RELATIVE(speed_on("domain={kind='mesh', file='strip.msh'}"), on_grid, 0.01);
  EXPECT_RELATIVE(on_grid, 0.0892145268 - 1.5 / 0.19623 / 2625, 0.01);  // less the lag in mid-window
}

}  // namespace
}  // namespace resfront::testing
