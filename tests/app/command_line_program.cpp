// What the program says of itself, and the forms that options may take.
#include "formats/text.hpp"
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

using Usage = Workspace;

TEST_F(Usage, ModelsListsTheLibrary) {
  const auto files = std::distance(std::filesystem::directory_iterator(source_file("models/library")), {});
  EXPECT_EQ(resfront("models --json").json()["models"].size(), files);
}

TEST_F(Usage, TheVersionIsThatOfTheCitation) {
  EXPECT_THAT(read(source_file("CITATION.cff")),
              HasSubstr("\nversion: " + split(resfront("--version").out, ' ').at(1)));
}

TEST_F(Usage, EveryCommandThatCompletesHasHelpAndIsInTheManual) {
  const std::string script =
      R"(source "$0"; COMP_WORDS=("$1" ""); COMP_CWORD=1; _resfront; printf '%s ' "${COMPREPLY[@]}")";
  Words names =
      split(execute({"bash", "-c", script, source_file("app/completion.bash"), command("").front()}).out, ' ');
  std::erase_if(names, [](const std::string& word) { return word.empty() || word.starts_with('-'); });
  EXPECT_THAT(names, ::testing::IsSupersetOf({"run", "sweep", "models"}));
  for (const std::string& name : names) {
    EXPECT_THAT(resfront(name + " --help").out, HasSubstr("--json")) << name;
    EXPECT_THAT(read(source_file("docs/reference.md")), HasSubstr("| `" + name + " "));
    EXPECT_THAT(read(source_file("docs/resfront.1")), ::testing::ContainsRegex("\n\\.BR? \"?" + name));
  }
}

TEST_F(Usage, OneVaryTakesSeveralRanges) {
  const Json points = resfront("sweep fisher-kpp --json --vary r=1,4 d=1,9").json()["points"];
  ASSERT_EQ(points.size(), 4);
  EXPECT_NEAR(points[3]["fronts"][0]["predicted"], 12, 1e-12);
}

TEST_F(Usage, ASettingReachesIntoAListByNumber) {
  write("s.toml",
        "model = 'heat'\ninitial.values.u = 0\nintroduce = [{ to = 'u', amount = 1 }, { to = 'u', amount = 2 }]\n");
  EXPECT_EQ(resfront("run s.toml --json --set introduce.1.amount=5").json()["final"]["u"]["mean"], 6);
}

TEST_F(Usage, CheckSizesARunThatDoesNotFitHere) {
  const Json size = resfront("check resistance --json --set domain={kind='rectangle',size=[4e4,5e4],spacing=1}").json();
  EXPECT_EQ(size["cells"], 2e9);
  EXPECT_GT(size["memory_bytes"], 2e9 * 10 * sizeof(double));
}

}  // namespace
}  // namespace resfront::testing
