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

TEST_F(Folders, AUsersFileIsNotTakenForAForecasts) {
  write("s.toml", "model = 'allele'\npriors.s = { normal = [0.3, 0.1] }\n");
  for (const char* name : {"out/samples.csv", "out/maps/forecast_2020.tif"}) write(name, "mine");
  EXPECT_EQ(resfront("run sir -o out").status, 0);
  EXPECT_EQ(resfront("run sir -o out --overwrite").status, 0);
  EXPECT_THAT(resfront("forecast s.toml --samples 4 -o out --overwrite").err, HasSubstr("would replace your"));
  EXPECT_EQ(read("out/samples.csv") + read("out/maps/forecast_2020.tif"), "minemine");
}

TEST_F(Folders, AForecastsOwnFilesAreReplacedAndThenNoLongerClaimed) {
  write("s.toml", "model = 'allele'\npriors.s = { normal = [0.3, 0.1] }\n");
  for (const std::string option : {"--resume", "--resume", "--overwrite"})
    ASSERT_EQ(resfront("forecast s.toml --samples 4 -o out " + option).status, 0);
  EXPECT_EQ(resfront("run sir -o out --overwrite").status, 0);
  EXPECT_FALSE(std::filesystem::exists("out/samples.csv"));
  write("out/samples.csv", "mine");
  EXPECT_EQ(resfront("run sir -o out --overwrite").status, 0);
  EXPECT_EQ(read("out/samples.csv"), "mine");
}

}  // namespace
}  // namespace resfront::testing
