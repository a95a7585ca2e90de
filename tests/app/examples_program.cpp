#include <unistd.h>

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
  for (const Json& place : result.value("places", Json::array())) EXPECT_GT(place["arrival_partial"], 0) << place;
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
                                           "country", "thesis-figure", "eyam"),
                         [](const auto& info) { return replace_all(info.param, "-", "_"); });

class Reports : public Workspace {
 protected:
  /// From every command, for a model, strain, watch and place with hostile names.
  static std::vector<Path> hostile_reports() {
    const std::string evil = "<script>console.log('escaped')</script>";
    write("m.toml", replace_all(replace_all(resfront("models sir").out, "\"sir\"", '"' + evil + '"'), "\"infection\"",
                                '"' + evil + '"'));
    write("s.toml", fmt::format("model = 'm.toml'\ndomain = {{ kind = 'rectangle', size = [30, 20], spacing = 0.5 "
                                "}}\ninitial.values.I = '0.1*(x < 2)'\n"
                                "watch = [{{ name = \"w{0}\", value = 'R' }}]\nplace = [{{ name = \"={0}\", at = [9, "
                                "9] }}]\ntime.end = 20\n",
                                evil));
    write("eyam.csv", replace_all(read(source_file("examples/eyam/eyam.csv")), "month", "time"));
    std::vector<Path> reports;
    for (const std::string line :
         {"run s.toml", "analyze m.toml", "validate m.toml", "sweep m.toml --vary beta=0.1:1:4",
          "bifurcate m.toml --vary beta=0.1:1", "fit m.toml --free beta,gamma --data eyam.csv"}) {
      reports.push_back(absolute(Path(split(line, ' ')[0])) / "report.html");
      EXPECT_EQ(resfront(line + " -o " + split(line, ' ')[0]).status, 0) << line;
    }
    return reports;
  }
};

TEST_F(Reports, KeepTextAsTextAndStayOffline) {
  const bool has_browser = is_installed("chromium");
  for (const Path& report : hostile_reports()) {
    const std::string html = read(report);
    EXPECT_THAT(html, HasSubstr("&lt;script&gt;console"));
    EXPECT_EQ(html.find("<script"), html.rfind("<script")) << "only our own";
    EXPECT_THAT(replace_all(html, "xmlns=\"http://www.w3.org/2000/svg\"", ""), Not(HasSubstr("://")));
    EXPECT_FALSE(is_empty(report.parent_path() / "plots"));
    if (!has_browser) continue;
    // The page's own policy forbids every request, and the browser logs each attempt as it logs a script's error.
    Words browser{"chromium",
                  "--headless",
                  "--disable-gpu",
                  "--disable-quic",
                  "--no-first-run",
                  "--disable-background-networking",
                  "--disable-component-update",
                  "--disable-sync",
                  "--user-data-dir=browser",
                  "--enable-logging=stderr",
                  "--dump-dom",
                  "file://" + report.string()};
    if (geteuid() == 0) browser.emplace_back("--no-sandbox");
    const Finished shown = execute(browser);
    EXPECT_THAT(shown.out, HasSubstr("class=\"answer\""));
    EXPECT_THAT(shown.err, Not(HasSubstr("CONSOLE")));
  }
  EXPECT_THAT(read("run/arrivals.csv"), HasSubstr("\"'=<script>"));
  EXPECT_EQ(read_vtk(frames_in("run").back()).size(), 7);
}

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
