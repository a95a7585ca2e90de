// Which files of a result folder are ours to replace or remove.
#include <csignal>

#include "tests/support/folders.hpp"

namespace resfront::testing {
namespace {

using Ownership = SmallMap;

TEST_F(Ownership, ResumingWhereThereIsNoResultReplacesNothing) {
  const Words in_the_way{"series.csv", "report.html"},
      alike{"arrivals.csv",   "maps/local_clinics.shp", "maps/arrival_survey.qgz",
            "maps/roads.tif", "plots/figure1.svg",      "journal/notes.jsonl"};
  plant("out", in_the_way);
  plant("out", alike);
  const Contents before = contents_of("out");
  for (const int ranks : {1, 2}) {
    expect_refusal(resfront("run s.toml -o out --resume", ranks), "your 'out/report.html', 'out/series.csv'; move");
    EXPECT_EQ(contents_of("out"), before);
  }
  EXPECT_THAT(resfront("run s.toml -o out").err, Not(HasSubstr("--resume")));

  for (const std::string& name : in_the_way) remove(Path("out") / name);
  EXPECT_EQ(resfront("run s.toml -o out --resume", 2).status, 0);
  expect_planted("out", alike);
}

// A GIS that crashes leaves its last edit in a log. Here the edit renames the one district.
TEST_F(Ownership, AGeoPackageWithUnmergedEditsIsReadButNotChanged) {
  make_folder("data");
  tool("ogr2ogr -nln box -lco SPATIAL_INDEX=NO data/d.gpkg box.geojson");
  ASSERT_EQ(execute({"/usr/bin/python3", "-c",
                     "import os, sqlite3; db = sqlite3.connect('data/d.gpkg'); db.execute('pragma journal_mode=wal'); "
                     "db.execute('update box set name = ?', ['edited']); db.commit(); os._exit(0)"})
                .status,
            0);
  const Contents before = contents_of("data");
  ASSERT_TRUE(before.contains("d.gpkg-wal"));
  const std::string line = "run s.toml --set output.districts=data/d.gpkg -o out --resume";
  EXPECT_EQ(resfront(line + " --walltime 0").status, 75);
  EXPECT_EQ(resfront(line + " --json", 2).json()["reach"][0]["districts"][0]["name"], "edited");
  EXPECT_TRUE(contents_of("data") == before);
}

TEST_F(Ownership, ANoteUnderAGrowingTableIsNotCutOff) {
  const std::string line = "run s.toml --set place=[{name='A',lonlat=[32,1]}] -o out --resume";
  ASSERT_EQ(resfront(line).status, 0);
  append_to_file("out/series_by_place.csv", "checked against the survey\n");
  expect_refusal(resfront(line + " --set time.end=4"), "changed since resfront wrote it");
}

TEST_F(Ownership, AManifestMayHaveTheLineEndsOfWindows) {
  ASSERT_EQ(resfront("run s.toml -o out").status, 0);
  write("out/.resfront-manifest", replace_all(read("out/.resfront-manifest"), "\n", "\r\n"));
  EXPECT_EQ(resfront("run s.toml -o out --resume --set time.end=4").status, 0);
}

TEST_F(Ownership, FilesThatOnlyLookLikeOursSurvive) {
  const Words alike{"plots/my-figure.svg", "maps/arrival_u.qml", "maps/local_clinics.gpkg", "maps/forecast_poster.pdf"};
  ASSERT_EQ(resfront("run s.toml -o out").status, 0);
  plant("out", alike);
  for (const char* line : {"run s.toml --overwrite", "forecast s.toml --samples 4 --overwrite",
                           "forecast s.toml --samples 4 --resume --threshold 0.2"}) {
    EXPECT_EQ(resfront(std::string(line) + " -o out", 2).status, 0) << line;
    expect_planted("out", alike);
  }
  EXPECT_FALSE(exists(Path("out/maps/arrival_u.tif")));
}

TEST_F(Ownership, NothingIsWrittenOrRemovedThroughALinkThatLeavesTheFolder) {
  ASSERT_EQ(resfront("run s.toml -o out").status, 0);
  rename(Path("out/plots"), "paper");
  create_directory_symlink(Path("../paper"), "out/plots");
  const Contents paper = contents_of("paper");
  expect_refusal(resfront("run s.toml -o out --overwrite", 2), "'out/plots', but that is a link that leads out");

  remove(Path("out/plots"));
  rename(Path("out/series.csv"), "series.csv");
  create_symlink(Path("../series.csv"), "out/series.csv");
  const std::string series = read("series.csv");
  expect_refusal(resfront("run s.toml -o out --resume --set time.end=4"), "would replace your 'out/series.csv'");
  EXPECT_EQ(contents_of("paper"), paper);
  EXPECT_EQ(read("series.csv"), series);
}

TEST_F(Ownership, ABackupOfHardLinksKeepsItsRows) {
  const std::string line = "run s.toml -o out --resume --set place=[{name='A',lonlat=[31,1]}] --set time.end=";
  ASSERT_EQ(resfront(line + "3").status, 0);
  tool("cp -al out backup");
  const Contents backup = contents_of("backup");
  ASSERT_EQ(resfront(line + "6").status, 0);
  EXPECT_TRUE(contents_of("backup") == backup);
}

TEST_F(Ownership, AResultThatTheUserHasEditedIsTheUsers) {
  ASSERT_EQ(resfront("run s.toml -o out").status, 0);
  plant("out", {"series.csv"});
  expect_refusal(resfront("run s.toml -o out --overwrite"), "'out/series.csv' (changed since resfront wrote it)");
  EXPECT_THAT(resfront("analyze s.toml -o out --overwrite").err, HasSubstr("so it is kept"));
  expect_planted("out", {"series.csv"});
  EXPECT_FALSE(exists(Path("out/fronts.csv")));
}

TEST_F(Ownership, ARunGoesOnFromItsOwnEditedScenarioAndLeavesItAlone) {
  ASSERT_EQ(resfront("run s.toml -o out").status, 0);
  const std::string edited = replace_all(read("out/scenario.toml"), "end = 3", "end = 6  # for the paper");
  write("out/scenario.toml", edited);
  EXPECT_EQ(resfront("run out/scenario.toml -o out --resume --json").json()["time"], 6);
  expect_refusal(resfront("run out/scenario.toml -o out --resume --set time.end=9"), "would replace your");
  expect_refusal(resfront("sweep out/scenario.toml --vary s=0.1,0.2 -o out --overwrite"), "would replace your");
  EXPECT_EQ(read("out/scenario.toml"), edited);
}

TEST_F(Ownership, CompareKeepsTheTableOfPlaces) {
  write("arrivals.csv", "name,lon,lat\nB,31,1\n");
  for (const std::string policy : {"r1", "r2 --set s=0.2"})
    ASSERT_EQ(resfront("run s.toml --set place=[{file='arrivals.csv'}] -o " + policy).status, 0);
  expect_refusal(resfront("compare r1 r2 -o . --overwrite", 2), "would replace your './arrivals.csv'");
  EXPECT_EQ(read("arrivals.csv"), "name,lon,lat\nB,31,1\n");
}

TEST_F(Ownership, ARunKeepsTheRasterBehindAMosaic) {
  make_folder("maps");
  tool("gdal_create -outsize 28 28 -ot Float32 -burn 0.3 -a_srs EPSG:4326 -a_ullr 29 5 36 -2 maps/local_selection.tif");
  tool("gdalbuildvrt s.vrt maps/local_selection.tif");
  expect_refusal(resfront("run s.toml --set s={raster='s.vrt'} -o . --overwrite", 2),
                 "would replace your './maps/local_selection.tif'");

  // A map of an earlier result is ours, until a job reads it.
  ASSERT_EQ(resfront("run s.toml -o out").status, 0);
  tool("gdalbuildvrt speed.vrt out/maps/local_speed_u.tif");
  expect_refusal(resfront("run s.toml --set d={raster='speed.vrt'} -o out --overwrite"), "an input of this job");
  EXPECT_TRUE(exists(Path("maps/local_selection.tif")) && exists(Path("out/maps/local_speed_u.tif")));
}

TEST_F(Ownership, AForecastKeepsAnEditedCopyOfAScenario) {
  ASSERT_EQ(resfront("run s.toml -o out").status, 0);
  const std::string edited = read("out/scenario.toml") + "# my edits\n";
  write("copy/scenario.toml", edited);
  expect_refusal(resfront("forecast copy/scenario.toml --samples 4 -o copy --resume"), "would replace your");
  EXPECT_EQ(read("copy/scenario.toml"), edited);
}

TEST_F(Ownership, AKilledRunsFolderBelongsToRun) {
  Process job(command("run s.toml --set domain.spacing=4 --set time.end=2000 --set output.checkpoint_every=0.5"));
  ASSERT_TRUE(job.wait_until([] { return exists(Path("results/s/checkpoint/previous.h5")); }));
  job.signal(SIGKILL);
  job.finish();
  // The second time it is as an earlier release would have left it.
  for (const int ranks : {1, 2}) {
    const Contents before = contents_of("results/s");
    for (const char* line : {"sweep s.toml --vary s=0.1:0.5:3 --resume", "forecast s.toml --resume"})
      expect_refusal(resfront(line, ranks), "this folder holds a run");
    EXPECT_TRUE(contents_of("results/s") == before);
    remove(Path("results/s/.resfront-manifest"));
  }
}

TEST_F(Ownership, AManifestCannotNameAFileOutsideItsFolder) {
  ASSERT_EQ(resfront("run sir -o out").status, 0);
  const Words outside{"notes.txt", "paper/notes.txt"};
  plant(".", outside);
  append_to_file("out/.resfront-manifest", fmt::format("- ../notes.txt\n- {}/paper/notes.txt\n", folder.string()));
  EXPECT_EQ(resfront("run sir -o out --overwrite").status, 0);
  expect_planted(".", outside);
}

struct OldFolder {
  std::string release, name;
};

class OldFolders : public SmallMap, public ::testing::WithParamInterface<OldFolder> {};

TEST_P(OldFolders, LoseAllTheirOwnFilesToOverwriteAndNoOthers) {
  copy_fixture(GetParam().release);
  const Path old = GetParam().name;
  const Words alike{"plots/series-9.svg",  "plots/speed-limits-f.svg", "maps/arrival_survey.tif",
                    "journal/notes.jsonl", "fields/frame_000007.pvtu", "seedings.csv",
                    "samples.csv",         "maps/forecast_poster.pdf"};
  plant(old, alike);
  expect_refusal(resfront("analyze heat -o " + old.string()), "holds an earlier result");
  ASSERT_EQ(resfront("analyze heat --overwrite -o " + old.string(), 2).status, 0);
  expect_planted(old, alike);
  Contents left = contents_of(old);
  for (const std::string& name : alike) left.erase(name);
  using ::testing::Key;
  EXPECT_THAT(left, ::testing::ElementsAre(Key(".resfront-manifest"), Key("report.html"), Key("summary.json")));
}

INSTANTIATE_TEST_SUITE_P(All, OldFolders,
                         ::testing::Values(OldFolder{"release-1.0", "raster"}, OldFolder{"release-1.0", "sweep"},
                                           OldFolder{"release-1.1", "map"}, OldFolder{"release-1.1", "sweep"},
                                           OldFolder{"release-1.1", "forecast"}, OldFolder{"release-1.1", "futures"}),
                         [](const auto& info) { return info.param.name + "_of_1_" + info.param.release.back(); });

}  // namespace
}  // namespace resfront::testing
