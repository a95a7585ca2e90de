// PETSc's types of stepper, and options that come from elsewhere than the command line.
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

using ::testing::IsEmpty;

class PetscOptions : public Workspace {
 protected:
  static Finished run_sis(const std::string& options) {
    return resfront("run sis --overwrite --json --set time.end=20 -- " + options);
  }
  static double error_of(const Json& result) {  // SIS is logistic
    return std::abs(number_in(result["final"]["I"], "mean") - 0.6 / (1 + 59 * std::exp(-0.3 * 20)));
  }
};

TEST_F(PetscOptions, AdaptiveTypesAreRightAndDrawNoWarning) {
  for (const std::string type : {"stabilised", "rk", "bdf", "arkimex", "rosw"}) {
    const Json result = run_sis("-ts_type " + type).json();
    EXPECT_LT(error_of(result), 1e-8) << type;
    EXPECT_THAT(result["warnings"], IsEmpty()) << type;
  }
}

TEST_F(PetscOptions, FixedStepsConvergeAtTheirOrderAndDrawAWarning) {
  const std::map<std::string, double> orders{{"euler", 1}, {"beuler", 1}, {"cn", 2},    {"theta", 2},
                                             {"alpha", 2}, {"ssp", 2},    {"eimex", 3}, {"rk -ts_rk_type 4", 4}};
  for (const auto& [type, order] : orders) {
    const Json coarse = run_sis("-ts_dt 0.1 -ts_type " + type).json(),
               fine = run_sis("-ts_dt 0.05 -ts_type " + type).json();
    EXPECT_NEAR(std::log2(error_of(coarse) / error_of(fine)), order, 0.15) << type;
    EXPECT_THAT(coarse["warnings"].dump(), HasSubstr("fixed steps of 0.1 and does not control its error")) << type;
  }
}

TEST_F(PetscOptions, UntestedTypesAreRefused) {
  for (const std::string type : {"glee", "pseudo", "mimex", "discgrad"}) {
    const Finished ended = run_sis("-ts_type " + type);
    EXPECT_EQ(ended.status, 2) << type;
    EXPECT_THAT(ended.err, HasSubstr("'" + type + "' is not a type that is tested"));
  }
  EXPECT_EQ(run_sis("-ts_type rk -ts_exact_final_time stepover").status, 2);
}

TEST_F(PetscOptions, AmbientOnesAreReportedAndSaved) {
  write(".petscrc", "-ts_type bdf\n-ts_bdf_order 3\n");
  setenv("PETSC_OPTIONS", "-ts_adapt_safety 0.8", 1);
  const Finished ended = resfront("run sis -o out -- -ts_bdf_order 2", 2);
  unsetenv("PETSC_OPTIONS");
  EXPECT_THAT(ended.err, HasSubstr("from the environment: -ts_adapt_safety 0.8 -ts_type bdf\n"));
  EXPECT_EQ(ended.err.find(".petscrc"), ended.err.rfind(".petscrc"));
  EXPECT_EQ(Json::parse(read("out/summary.json"))["petsc_options"],
            Json({{"-ts_adapt_safety", "0.8"}, {"-ts_bdf_order", "2"}, {"-ts_type", "bdf"}}));
}

TEST_F(PetscOptions, AResumeNeedsTheSameAmbientOnes) {
  for (const std::string line : {"run sis -o run --resume", "sweep fisher-kpp --vary d=1,2 -o sweep --resume"}) {
    write(".petscrc", "-ts_type rk\n");
    ASSERT_EQ(resfront(line).status, 0);
    write(".petscrc", "-ts_type bdf\n");
    const Finished changed = resfront(line, 2);
    EXPECT_EQ(changed.status, 2);
    EXPECT_THAT(changed.err, HasSubstr("-ts_type from .petscrc or the environment was rk and is now bdf"));
    write(".petscrc", "-ts_type rk\n-ts_view\n");  // it only prints
    EXPECT_EQ(resfront(line).status, 0);
  }
}

}  // namespace
}  // namespace resfront::testing
