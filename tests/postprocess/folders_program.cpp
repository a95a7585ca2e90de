// The folder of a result.
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

using Folders = Workspace;

TEST_F(Folders, NothingIsLost) {
  ASSERT_EQ(resfront("run sir -o out").status, 0);
  const std::string series = read("out/series.csv");
  write("out/notes.txt", "mine");
  EXPECT_THAT(resfront("run sis -o out").err, HasSubstr("holds an earlier result"));
  EXPECT_EQ(resfront("run sis -o out --overwrite --set initial.values.S=-1").status, 2);
  EXPECT_EQ(read("out/series.csv"), series);
  EXPECT_EQ(resfront("run sis -o out --overwrite").status, 0);
  EXPECT_EQ(read("out/notes.txt"), "mine");

  write("work/scenario.toml", "model = 'sir'\n");
  EXPECT_EQ(resfront("run work/scenario.toml -o work --overwrite").status, 2);
  EXPECT_EQ(read("work/scenario.toml"), "model = 'sir'\n");
}

}  // namespace
}  // namespace resfront::testing
