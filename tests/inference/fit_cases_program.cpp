// The inputs in tests/cases/fitting, on one rank and on two.
#include "formats/text.hpp"
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

struct FitCase {
  std::string folder, line;
  std::map<std::string, double> right;
  double tolerance;
};

const std::vector<FitCase> fit_cases{
    // Totals of the flow since the row before, from SciPy's solve_ivp.
    {"fit-incidence", "s.toml --data d.csv --free beta,gamma", {{"beta", 0.15}, {"gamma", 0.05}}, 1e-5},
    {"fit-weekly-incidence", "model.toml --data data.csv --free beta,gamma", {{"beta", 0.4}, {"gamma", 0.25}}, 1e-5},
    // u = sin(πx/10) exp(-(k + dπ²/100) t), at points that lie between the centres of cells.
    {"fit-point-data", "heatfit.toml --data data.csv --free d", {{"d", 2}}, 3e-4},
    // Influenza in a boarding school (British Medical Journal, 4 March 1978), against SciPy's least_squares.
    {"fit-poor-start-slow",
     "model.toml --data data.csv --free beta,gamma --set beta=1 --set gamma=1",
     {{"beta", 0.00218771}, {"gamma", 0.44345}},
     1e-5},
};

class FitCases : public Workspace, public ::testing::WithParamInterface<FitCase> {};

TEST_P(FitCases, GiveTheRightAnswer) {
  const auto& [name, line, right, tolerance] = GetParam();
  copy(source_file("tests/cases/fitting") / name, ".");
  for (const int ranks : {1, 2}) {
    const Json result = resfront("fit " + line + " --json --overwrite -o out", ranks).json();
    for (const auto& [unknown, value] : right)
      EXPECT_RELATIVE(result["parameters"][unknown]["value"], value, tolerance);
    EXPECT_EQ(result["converged"], true);
    EXPECT_EQ(result["warnings"], Json::array());
  }
}

INSTANTIATE_TEST_SUITE_P(All, FitCases, ::testing::ValuesIn(fit_cases),
                         [](const auto& info) { return replace_all(info.param.folder, "-", "_"); });

}  // namespace
}  // namespace resfront::testing
