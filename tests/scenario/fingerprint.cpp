// What a resume compares.
#include "scenario/fingerprint.hpp"
#include "tests/support/studies.hpp"

namespace resfront::testing {
namespace {

class SideFiles : public Workspace {
 protected:
  static Fingerprint of(const std::string& raster) {
    return fingerprint(parse_toml("parameters.f = { raster = '" + raster + "' }", "s.toml"), {});
  }
  static std::string change_by(const std::string& raster, const Path& file) {
    const Fingerprint before = of(raster);
    write(file, "changed");
    return rejection_of([&] { require_same_input(before, of(raster), "out"); });
  }
};

TEST_F(SideFiles, AreCheckedOnResuming) {
  write("f.asc", "a grid");
  write("f.prj", "a system");
  EXPECT_THAT(change_by("f.asc", "f.prj"), HasSubstr("beside .prj"));
  EXPECT_THAT(change_by("f.asc", "f.asc.aux.xml"), HasSubstr("beside .aux.xml"));
}

TEST_F(SideFiles, IncludeTheSourcesOfAMosaic) {
  write("tile.tif", "a tile");
  write("f.vrt", "<VRTDataset><SourceFilename relativeToVRT='1'>tile.tif</SourceFilename></VRTDataset>");
  EXPECT_THAT(change_by("f.vrt", "tile.tif"), HasSubstr("beside source"));
}

TEST_F(SideFiles, AreNotAskedOfACheckpointOfRelease1) {
  write("f.asc", "a grid");
  write("f.prj", "a system");
  const Fingerprint stored{{"parameters.f.raster", "\"a file with the hash " + file_hash("f.asc") + '"'}};
  EXPECT_NO_THROW(require_same_input(stored, of("f.asc"), "out"));
  write("f.asc", "another grid");
  EXPECT_THROW(require_same_input(stored, of("f.asc"), "out"), InputError);
}

}  // namespace
}  // namespace resfront::testing
