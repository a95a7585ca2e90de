// R0 and growth with a scenario's own maps and boundaries, on one rank and on three.
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

class OnDomain : public Workspace, public ::testing::WithParamInterface<int> {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    copy(source_file("tests/cases/analysis/absorbing-boundary-r0"), ".");
  }
  static Json analysis_of(const std::string& input, const Words& settings = {}) {
    Words words;
    for (const std::string& setting : settings) words.insert(words.end(), {"--set", setting});
    return resfront("analyze --json " + input, GetParam(), words).json();
  }
};

/// The least eigenvalue of -∆ on cells of size h between absorbing ends.
double lowest_mode(double length, double h) { return std::pow(2 / h * std::sin(M_PI * h / 2 / length), 2); }

TEST_P(OnDomain, AnAbsorbingBoundaryLowersR0) {
  const Json line = analysis_of("kiss.toml");
  EXPECT_RELATIVE(line["on_domain"]["r0"], 1 / (0.5 + lowest_mode(3, 0.02)), 1e-8);
  EXPECT_RELATIVE(line["on_domain"]["invasions"][0]["growth_rate"], 0.5 - lowest_mode(3, 0.02), 1e-8);
  EXPECT_THAT(text_in(line, "headline"), HasSubstr("dies out"));
  EXPECT_THAT(text_in(line, "headline"), Not(HasSubstr("spreads")));

  write("m.msh", triangle_mesh(60, 8, 0.1, 0.2));
  const Json mesh =
      analysis_of("sis-space.toml", {"domain={kind='mesh', file='m.msh', boundary={left={I=0}, right={I=0}}}"});
  EXPECT_RELATIVE(mesh["on_domain"]["strains"]["infection"]["r0"], 1 / (0.5 + M_PI * M_PI / 36), 1e-3);
}

TEST_P(OnDomain, SeasonsOnAnAbsorbingLineActAsTheirMeans) {  // with one compartment, those of the mean rates
  const Json domain = analysis_of("kiss.toml", {"beta=1 + 0.9*sin(2*pi*t/3)", "domain.spacing=0.1"})["on_domain"];
  EXPECT_RELATIVE(domain["r0"], 1 / (0.5 + lowest_mode(3, 0.1)), 1e-4);
  EXPECT_RELATIVE(domain["invasions"][0]["growth_rate"], 0.5 - lowest_mode(3, 0.1), 1e-4);
}

TEST_P(OnDomain, PatchesAreInvadedAlthoughTheirMeanIsHostile) {
  copy(source_file("tests/cases/analysis/patchy-habitat"), ".");
  const Json invasion =
      analysis_of("skt.toml", {"domain.spacing=0.025", "domain.size=100"})["on_domain"]["invasions"][0];
  EXPECT_RELATIVE(invasion["speed"], 1.11337, 2e-4);
  // The first patch has a wall at one end: k tan 5k = √(1.2 + σ), with k² = 1 - σ.
  const double growth = invasion["growth_rate"], k = std::sqrt(1 - growth);
  EXPECT_RELATIVE(k * std::tan(5 * k), std::sqrt(1.2 + growth), 1e-3);
}

TEST_P(OnDomain, ResistanceGrowsInAPatchAsARunShows) {
  write("s.toml",
        "model = 'resistance'\nparameters.f = '0.3 + 0.4*(abs(x - 20) < 6)'\ninitial.equilibrium = 'sensitive'\n"
        "domain = { kind = 'rectangle', size = [60, 6], spacing = 2 }\noutput.every = 0\ntime.tolerance = 1e-6\n"
        "introduce = [{ to = 'I2', amount = 1e-90 }]\n");
  for (const auto& [mosquitoes, tolerance] : {std::pair{"m=10", 1e-5}, {"m=10+2*sin(2*pi*t/365)", 1e-3}}) {
    if (GetParam() > 1 && std::string_view(mosquitoes) != "m=10") continue;  // slow, and the line covers it
    const auto log_mean = [&, setting = std::string(mosquitoes)](int years) {
      const Json result =
          resfront(fmt::format("run s.toml --json --overwrite --set time.end={} --set {}", 365 * years, setting))
              .json();
      return std::log(number_in(result["final"]["I2"], "mean"));
    };
    const Json invasions = analysis_of("s.toml", {mosquitoes})["on_domain"]["invasions"];
    const auto partial = std::ranges::find_if(
        invasions, [](const Json& i) { return i["invader"] == "partial" && i["resident"] == "sensitive"; });
    ASSERT_NE(partial, invasions.end());
    EXPECT_RELATIVE((*partial)["growth_rate"], (log_mean(40) - log_mean(30)) / 3650, tolerance);
  }
}

TEST_P(OnDomain, AMapOfThePopulationCounts) {  // where nobody moves, the densest cell sets R0
  const Json analysis =
      analysis_of("sis", {"domain={kind='line', size=10, spacing=1}", "initial.values={S='x/5', I=0}"});
  EXPECT_RELATIVE(analysis["on_domain"]["r0"], 0.5 * 1.9 / 0.2, 1e-7);
}

TEST_P(OnDomain, AUniformClosedDomainHasTheWellMixedR0) {
  const Json domain = analysis_of("sis", {"domain={kind='line', size=10, spacing=1}"})["on_domain"];
  EXPECT_NEAR(domain["r0"], 0.5 / 0.2, 1e-12);
  EXPECT_NEAR(domain["invasions"][0]["growth_rate"], 0.5 - 0.2, 1e-12);
}

TEST_P(OnDomain, ASideThatLetsTheInvaderInCountsAsAbsorbingAndSaysSo) {
  const Json line = analysis_of("kiss.toml", {"domain.boundary.left.I=0.1"});
  EXPECT_RELATIVE(line["on_domain"]["r0"], 1 / (0.5 + lowest_mode(3, 0.02)), 1e-8);
  EXPECT_THAT(line["assumptions"].dump(), HasSubstr("'I' does not come in over the boundary"));
}

INSTANTIATE_TEST_SUITE_P(Ranks, OnDomain, ::testing::Values(1, 3));

}  // namespace
}  // namespace resfront::testing
