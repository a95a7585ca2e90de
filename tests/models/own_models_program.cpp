// A new user's model, the cache of compiled models, and files from other systems.
#include "formats/text.hpp"
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

const std::string tick_fever = R"toml(name = "tick fever"
[parameters]
lambda = 0.3
double = 0.4
gamma = 0.05
e = 0.1
d = 2
[compartments]
S = { initial = 0.99, disease_free = 1 }
I = { initial = 0.01, strain = "fever" }
int = { strain = "fever", diffusion = "d", about = "fièvre" }
[flows]
bite = { from = "S", to = "I", rate = "lambda*S*int", new_infection = true }
cure = { from = "I", to = "S", rate = "gamma*I" }
feed = { to = "int", rate = "double*I*(1 - int)", new_infection = true }
death = { from = "int", rate = "e*int" }
)toml";

class OwnModels : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    write("m.toml", tick_fever);
  }

  static Words line_run(const std::string& out, int ranks = 1) {
    return command(
        "run m.toml --json --overwrite --set domain={kind='line',size=40,spacing=0.5} --set "
        "initial.values.I=0.01*(x<3) --set time.end=20 -o " +
            out,
        ranks);
  }
  static Json kernel_of_run(const std::string& out = "out") { return execute(line_run(out)).json()["kernel"]; }
};

TEST_F(OwnModels, WorkOnTwoRanksWithoutARebuild) {
  const Json analysis = resfront("analyze m.toml --json", 2).json();
  EXPECT_RELATIVE(analysis["r0"], std::sqrt(0.3 * 0.4 / (0.05 * 0.1)), 1e-12);
  EXPECT_EQ(execute(line_run("out", 2)).json()["kernel"], "compiled");
  const Json front = resfront("validate m.toml --json", 2).json()["fronts"][0];
  EXPECT_RELATIVE(front["measured"], number_in(analysis["invasions"][0], "cardan_speed"), 1e-4);
  EXPECT_EQ(resfront("check m.toml --json --set lambda=2").json()["kernel"], "cached");

  std::filesystem::remove("m.toml");
  std::filesystem::rename("out", "moved");
  EXPECT_EQ(resfront("run moved/scenario.toml -o again").status, 0);
  EXPECT_LT(field_distance("moved", "again"), 1e-11);
}

TEST_F(OwnModels, TheCacheSurvivesCrowdsAndDamage) {
  std::vector<Process> crowd;
  for (const char* out : {"a", "b", "c"}) crowd.emplace_back(line_run(out));
  for (Process& job : crowd) EXPECT_EQ(job.finish().status, 0);
  const std::vector<Path> entries(std::filesystem::directory_iterator("cache"), {});
  ASSERT_EQ(entries.size(), 1);
  for (const std::size_t kept : {0, 5000}) {
    write(entries[0], read(entries[0]).substr(0, kept));
    EXPECT_EQ(kernel_of_run(), "compiled");
    EXPECT_EQ(kernel_of_run(), "cached");
  }
  setenv("RESFRONT_CACHE", "m.toml/impossible", 1);
  EXPECT_EQ(kernel_of_run(), "compiled");
}

TEST_F(OwnModels, AreEvaluatedWithoutACompiler) {
  setenv("RESFRONT_CXX", "no-such-compiler", 1);
  const Finished slow = execute(line_run("evaluated", 2));
  EXPECT_EQ(slow.json()["kernel"], "evaluated");
  EXPECT_THAT(slow.err, HasSubstr("no C++ compiler"));
  unsetenv("RESFRONT_CXX");
  EXPECT_EQ(kernel_of_run("compiled"), "compiled");
  EXPECT_LT(field_distance("evaluated", "compiled"), 1e-11);
  setenv("RESFRONT_CXX", "no-such-compiler", 1);
  EXPECT_EQ(kernel_of_run(), "cached");
  unsetenv("RESFRONT_CXX");
}

TEST_F(OwnModels, CheckWarnsOfDoubtfulParts) {
  write("m.toml", replace_all(tick_fever, "gamma*I", "0.1"));
  const Finished checked = resfront("check m.toml");
  EXPECT_EQ(checked.status, 0);
  EXPECT_THAT(checked.err, HasSubstr("m.toml:5:9: the parameter 'gamma' is unused"));
  EXPECT_THAT(checked.err, HasSubstr("the flow 'cure' can drain 'I'"));
}

TEST_F(OwnModels, ReadTheSameFromWindowsAndInAnyLocale) {
  const std::string clean = resfront("analyze m.toml --json").out,
                    windows = replace_all(replace_all(tick_fever, "\n", "\r\n"), "è", "\xE8");
  std::string wide = "\xFF\xFE";
  for (const char c : windows) wide += {c, '\0'};
  write("données d'été/s.toml", "model = 'sous dossier\\modèle $(x).toml'\n");
  for (const std::string& bytes : {"\xEF\xBB\xBF" + tick_fever, windows, wide}) {
    write("données d'été/sous dossier/modèle $(x).toml", bytes);
    Words words = command("analyze --json", 1, {"données d'été/s.toml"});
    words.insert(words.begin(), {"env", "LC_ALL=fr_FR.UTF-8"});
    EXPECT_EQ(execute(words).out, clean);
  }
}

}  // namespace
}  // namespace resfront::testing
