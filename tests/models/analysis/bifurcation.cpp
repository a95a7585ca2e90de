#include "core/messages.hpp"
#include "formats/text.hpp"
#include "tests/support/analysis.hpp"

namespace resfront::testing {
namespace {

using Bifurcation = Workspace;
using ::testing::Contains;

TEST_F(Bifurcation, AsymptomaticMalariaTurnsBothWays) {
  const Json usual = points_of("malaria-asymptomatic", "beta_h=0.1:1.5");
  ASSERT_EQ(usual.size(), 2);
  EXPECT_NEAR(entry_of(usual, "kind", "fold")["value"], 0.40890341, 1e-8);
  EXPECT_NEAR(entry_of(usual, "kind", "fold")["r0"], 0.68483528, 1e-8);
  EXPECT_NEAR(entry_of(usual, "direction", "backward")["value"], 0.87186347, 1e-8);
  EXPECT_GT(usual[1]["b"], 0);
  EXPECT_THAT(read("out/branches.csv"), ::testing::StartsWith("branch,name,beta_h,stable,Sh,"));

  const Json plain = points_of("malaria-asymptomatic", "beta_h=0.1:1.5", {"sigma=0.05", "rho=0"});
  ASSERT_EQ(plain.size(), 1);
  EXPECT_NEAR(entry_of(plain, "direction", "forward")["value"], 0.46606626, 1e-8);

  const Json deadly = points_of("malaria-asymptomatic", "beta_h=0.1:1.5", {"sigma=0.05", "rho=0", "delta=0.01"});
  EXPECT_NEAR(entry_of(deadly, "direction", "backward")["value"], 0.51027651, 1e-8);
  EXPECT_NEAR(entry_of(deadly, "kind", "fold")["value"], 0.47331466, 1e-8);
}

TEST_F(Bifurcation, ClosedPopulationsAndCompetingStrains) {
  for (const char* name : {"sir", "sis", "sirs"}) {
    const Json points = points_of(name, "beta=0.05:1");
    ASSERT_EQ(points.size(), 1) << name;
    EXPECT_NEAR(points[0]["value"], 0.2, 1e-9);
  }
  EXPECT_EQ(points_of("sis", "gamma=0.1:1").at(0)["direction"], "forward");
  const Json strains = points_of("resistance", "f=0:1");
  EXPECT_NEAR(strains.front()["value"], 0.4579926539, 1e-9);
  EXPECT_NEAR(strains.back()["value"], 0.4916131378, 1e-9);
}

TEST_F(Bifurcation, BrusselatorHasAHopfPoint) {  // at b = 1 + a², with frequency a
  write("m.toml",
        "[parameters]\na = 1.5\nb = 1\n[compartments]\nu = { initial = 1 }\nv = { initial = 1 }\n"
        "[equations]\nu = 'a - (b + 1)*u + u^2*v'\nv = 'b*u - u^2*v'\n");
  const Json hopf = entry_of(points_of("m.toml", "b=1:5"), "kind", "hopf");
  EXPECT_NEAR(hopf["value"], 3.25, 1e-8);
  EXPECT_NEAR(hopf["frequency"], 1.5, 1e-8);
}

class Fitting : public Workspace {
 protected:
  static Json fitted(const std::string& input, const std::string& csv, const Settings& free,
                     const Settings& settings = {}) {
    write("data.csv", csv);
    return fit(MPI_COMM_SELF, load_input(input, settings), {"data.csv", free}).json;
  }
  /// Headed "time", so that the rates of a model in days come out per month, as they are published.
  static std::string eyam() { return replace_all(read(source_file("examples/eyam/eyam.csv")), "month", "time"); }
};

TEST_F(Fitting, Eyam) {
  const Json right = fitted("sir", eyam(), {"beta", "gamma"});
  EXPECT_NEAR(right["parameters"]["beta"]["value"], 0.0176649, 1e-7);
  EXPECT_NEAR(right["parameters"]["gamma"]["value"], 2.82781, 1e-5);
  EXPECT_NEAR(right["sum_of_squares"], 148.6836, 1e-4);
  const Json misread = fitted("sir", replace_all(eyam(), "4,83", "4,103"), {"beta", "gamma"});
  EXPECT_NEAR(misread["parameters"]["beta"]["value"], 0.018633, 1e-6);
  EXPECT_NEAR(misread["parameters"]["gamma"]["value"], 3.08826, 2e-5);
  EXPECT_NEAR(misread["sum_of_squares"], 258.733, 1e-3);
  EXPECT_THAT(warnings(), ::testing::IsEmpty());
}

// A straight line has textbook answers: here Sxx = 10, slope 0.8, intercept 1.4, and a residual variance of 1.2.
TEST_F(Fitting, StandardErrorsOfALineThroughADerivedValueWithGaps) {
  write("line.toml",
        "[parameters]\nslope = 2\n[derived]\nshifted = 'u - 1'\n[compartments]\nu = { initial = 1 }\n[equations]\nu = "
        "'slope'\n");
  const std::string csv = "time,shifted\n0,1\n1,3\n2,2\n2.5,\n3,5\n4,4\n";
  const Json line = fitted("line.toml", csv, {"slope", "u"})["parameters"];
  EXPECT_NEAR(line["slope"]["value"], 0.8, 1e-7);
  EXPECT_NEAR(line["u"]["value"], 2.4, 1e-7);
  EXPECT_NEAR(line["slope"]["standard_error"], std::sqrt(1.2 / 10), 1e-6);
  EXPECT_NEAR(line["u"]["standard_error"], std::sqrt(1.2 * (0.2 + 0.4)), 1e-6);

  const Json bounded = fitted("line.toml", csv, {"slope=1:3", "u"})["parameters"];
  EXPECT_NEAR(bounded["slope"]["value"], 1, 1e-12);
  EXPECT_NEAR(bounded["u"]["value"], 2, 1e-6);
  EXPECT_THAT(warnings(), Contains(HasSubstr("ends at its bound")));
}

TEST_F(Fitting, AProductIsNotIdentifiable) {
  write("m.toml",
        "[parameters]\na = 1\nb = 0.5\nidle = 1\n[compartments]\nu = { initial = 1 }\n[equations]\nu = '-a*b*u'\n");
  const Json found =
      fitted("m.toml", "time,u\n0,1\n1,0.5\n2,0.25\n3,0.125\n4,0.0625\n", {"a", "b", "idle"})["parameters"];
  EXPECT_NEAR(number_in(found["a"], "value") * number_in(found["b"], "value"), std::log(2), 1e-6);
  for (const Json& unknown : found) EXPECT_TRUE(std::isnan(number_in(unknown, "standard_error")));
  EXPECT_THAT(warnings(), Contains(HasSubstr("not identifiable from these data: a, b, idle")));
}

}  // namespace
}  // namespace resfront::testing
