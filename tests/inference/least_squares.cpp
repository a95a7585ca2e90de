// Fits against published and textbook answers.
#include "core/messages.hpp"
#include "formats/text.hpp"
#include "tests/support/studies.hpp"

namespace resfront::testing {
namespace {

using ::testing::Contains;

class Fitting : public Workspace {
 protected:
  static Json fitted(const std::string& input, const std::string& csv, const Settings& free,
                     const Settings& settings = {}) {
    write("data.csv", csv);
    return fit(MPI_COMM_SELF, load_input(input, settings), {{"data.csv"}, free}).json;
  }
  /// Headed "time", so that the rates of a model in days come out per month, as they are published.
  static std::string eyam() { return replace_all(read(source_file("examples/eyam/eyam.csv")), "month", "time"); }
};

TEST_F(Fitting, EyamGivesThePublishedRates) {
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
TEST_F(Fitting, ALineThroughADerivedValueWithGapsHasTextbookErrors) {
  write("line.toml",
        "[parameters]\nslope = 2\n[derived]\nshifted = 'u - 1'\n[compartments]\nu = { initial = 1 }\n[equations]\nu = "
        "'slope'\n");
  const std::string csv = "time,shifted\n0,1\n1,3\n2,2\n2.5,\n3,5\n4,4\n";
  const Json line = fitted("line.toml", csv, {"slope", "u"})["parameters"];
  EXPECT_NEAR(line["slope"]["value"], 0.8, 1e-7);
  EXPECT_NEAR(line["u"]["value"], 2.4, 1e-7);
  EXPECT_NEAR(line["slope"]["standard_error"], std::sqrt(1.2 / 10), 1e-6);
  EXPECT_NEAR(line["u"]["standard_error"], std::sqrt(1.2 * (0.2 + 0.4)), 1e-6);
  const double half_width = 2.353363 * std::sqrt(1.2 / 10);  // Student's t with three degrees of freedom
  EXPECT_NEAR(line["slope"]["low"], 0.8 - half_width, 1e-3);
  EXPECT_NEAR(line["slope"]["high"], 0.8 + half_width, 1e-3);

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
