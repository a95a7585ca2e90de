// The installed API.
#include "resfront/resfront.hpp"
#include "tests/support/workspace.hpp"

namespace resfront::testing {
namespace {

using Api = Workspace;

TEST_F(Api, PredictsFishersSpeed) {
  const auto speeds = Session().predict({"fisher-kpp", {"r=2", "d=8"}});
  ASSERT_EQ(speeds.size(), 1);
  EXPECT_EQ(speeds[0].resident, "disease-free");
  EXPECT_NEAR(speeds[0].predicted.value(), 8, 1e-12);
  EXPECT_FALSE(speeds[0].measured.has_value());
}

TEST_F(Api, RunsToTheLogisticValue) {
  const RunSummary summary = Session().run({"si", {"time.end=10"}}, "out");
  EXPECT_EQ(summary.time, 10);
  EXPECT_RELATIVE(summary.final_means.at("I"), 1 / (1 + 99 * std::exp(-5)), 1e-8);
  EXPECT_EQ(summary.json, read("out/summary.json"));
}

}  // namespace
}  // namespace resfront::testing
