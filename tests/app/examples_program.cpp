
#include "formats/text.hpp"
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

class Examples : public Workspace, public ::testing::WithParamInterface<const char*> {};

/// The first command in the example's README.
std::string documented_command(const std::string& readme) {
  const std::string joined = replace_all(readme, "\\\n        ", "");
  const std::size_t start = joined.find("resfront ", joined.find("\n    ")) + 9;
  return joined.substr(start, joined.find('\n', start) - start);
}

TEST_P(Examples, RunAsTheirReadmeSays) {
  const std::string name = GetParam();
  create_directory_symlink(source_file("examples"), "examples");
  const Json result = resfront(documented_command(read(Path("examples") / name / "README.md")) + " --json", 2).json();
  EXPECT_EQ(result["warnings"], Json::array());
  EXPECT_THAT(read(Path("results") / name / "report.html"), HasSubstr("<svg"));
  for (const Json& place : result.value("places", Json::array())) {
    EXPECT_GT(name == "surveys" ? place["series"].back()["median"] : place["arrival_partial"], 0) << place;
  }
  if (name == "bombay") {
    EXPECT_RELATIVE(result["parameters"]["r"]["value"], 0.4, 1e-3);
    EXPECT_RELATIVE(result["parameters"]["K"]["value"], 8900.0, 1e-3);
  }
  for (const Json& point : result.value("points", Json::array())) {
    const Json& front = point["fronts"][0];
    EXPECT_EQ(front["verdict"], point["set"]["ratio"] > 1 ? "pulled" : "no-invasion");
    if (point["set"]["ratio"] > 1) {
      EXPECT_RELATIVE(front["measured"], number_in(front, "cardan_speed"), 1e-4);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(All, Examples,
                         ::testing::Values("two-foci", "lake", "patchy-treatment", "withdrawal", "zika-seasons",
                                           "country", "thesis-figure", "eyam", "wind", "travel", "bombay", "surveys",
                                           "calibrated"),
                         [](const auto& info) { return replace_all(info.param, "-", "_"); });

using Installation = Workspace;

TEST_F(Installation, RunsAndLinksFromItsPrefix) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "a plain program cannot link a sanitised library";
#endif
  const std::vector<Words> steps{{"cmake", "--install", BUILD_FOLDER, "--prefix", "first"},
                                 {"mv", "first", "moved"},
                                 {"cmake", "-S", "moved/share/resfront/examples/api", "-B", "api",
                                  "-DCMAKE_PREFIX_PATH=" + (folder / "moved").string()},
                                 {"cmake", "--build", "api"},
                                 {"moved/bin/resfront", "run", "moved/share/resfront/examples/eyam/scenario.toml"}};
  for (const Words& step : steps) {
    const Finished ended = execute(step);
    ASSERT_EQ(ended.status, 0) << ended.out << ended.err;
  }
  EXPECT_THAT(execute({"api/speeds"}).out, HasSubstr("partial: predicted 0.165947, measured 0.1659"));
}

}  // namespace
}  // namespace resfront::testing
