#include "tests/support/analysis.hpp"

namespace resfront::testing {
namespace {

using Pulses = Workspace;

TEST_F(Pulses, AShortYearlyPulseIsNeverSteppedOver) {
  write("m.toml", "compartments.u.initial = 0\nequations.u = '100 <= mod(t, 365) < 100.25'\n");
  EXPECT_RELATIVE(result_of("m.toml", {"time.end=3650"})["final"]["u"]["mean"], 10 * 0.25, 1e-6);
}

TEST_F(Pulses, ANarrowPeakOfStraightPiecesIsNeverSteppedOver) {
  write("m.toml", "compartments.u.initial = 0\nequations.u = 'max(0, 0.5 - abs(t - 365*floor(t/365) - 77))'\n");
  EXPECT_RELATIVE(result_of("m.toml", {"time.end=3650"})["final"]["u"]["mean"], 10 * 0.25, 1e-6);
}

TEST_F(Pulses, TheAnalysisFindsTheirPeriodAndMean) {
  const Json analysis = analysis_of("fisher-kpp", {"r=0.1 + 20*(mod(t, 7) < 0.07)", "d=1"});
  EXPECT_RELATIVE(analysis["invasions"][0]["period"], 7, 1e-12);
  EXPECT_RELATIVE(analysis["invasions"][0]["speed"], 2 * std::sqrt(0.3), 1e-6);
}

TEST_F(Pulses, TheNamesOfFunctionsMayStillNameParameters) {
  write("m.toml", "parameters = { mod = 7, floor = 4 }\ncompartments.u.initial = 0\nequations.u = 'mod(mod, floor)'\n");
  EXPECT_RELATIVE(result_of("m.toml", {"time.end=2"})["final"]["u"]["mean"], 6, 1e-12);
}

TEST_F(Pulses, AStateDependentDiffusivityIsRefusedByName) {
  EXPECT_THAT(rejection_of([] { result_of("heat", {"d=1 + u"}); }), HasSubstr("state-dependent diffusivity"));
}

}  // namespace
}  // namespace resfront::testing
