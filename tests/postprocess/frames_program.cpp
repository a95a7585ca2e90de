// The files of a frame: how many, how large, what they hold, and whether they are still whole.
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::Key;

class Frames : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    write("s.toml", R"toml(model = "resistance"
domain = { kind = "rectangle", size = [31, 22], spacing = 1 }
initial.values = { I2 = "0.001*(1.1 + sin(x/3 + y/5))" }
watch = [{ name = "share", value = "I2/(I1 + I2)", threshold = 0.4 }]
time.end = 30
output = { every = 10, maps = true }
)toml");
  }

  /// How many files a run's frames have, and their size in all.
  static std::pair<int, double> files_of(const Path& folder) {
    std::pair<int, double> total;
    for (const auto& entry : std::filesystem::directory_iterator(folder / "fields"))
      total = {total.first + 1, total.second + static_cast<double>(entry.file_size())};
    return total;
  }

  static std::vector<Words> every_kind_of_domain() {
    return {{"s.toml"},
            {"s.toml", "--set", "domain={kind='line', size=5, spacing=1}"},
            {source_file("examples/lake/scenario.toml"), "--set", "time.end=30", "--set", "output.every=10"},
            {source_file("examples/country/scenario.toml"), "--set", "time.end=30", "--set", "output.every=10", "--set",
             "domain.spacing=4"}};
  }
};

TEST_F(Frames, RanksShareABoundedNumberOfPiecesWithinWhatCheckPromises) {
  for (const Words& input : every_kind_of_domain()) {
    ASSERT_EQ(resfront("run -o alone --overwrite", 1, input).status, 0);
    ASSERT_EQ(resfront("run -o shared --overwrite --set output.pieces=3", 7, input).status, 0);
    EXPECT_LT(field_distance("alone", "shared"), 1e-11) << input.back();
    const Json promised = resfront("check --json --set output.pieces=3", 1, input).json();
    const auto [files, bytes] = files_of("shared");
    EXPECT_EQ(files, 4 * (3 + 1));
    EXPECT_EQ(promised["frame_files"], files);
    EXPECT_GT(promised["frame_bytes"], bytes) << input.back();
  }
}

TEST_F(Frames, TheBoundHoldsForValuesThatDoNotCompress) {
  const Words noise{"heat",
                    "--set",
                    "domain={kind='rectangle', size=[300, 300], spacing=1}",
                    "--set",
                    "initial.values.u=2 + sin(1e5*x*y + 3e3*x)",
                    "--set",
                    "time.end=1e-3",
                    "--set",
                    "output.pieces=1"};
  ASSERT_EQ(resfront("run -o out", 2, noise).status, 0);
  const double promised = resfront("check --json", 1, noise).json()["frame_bytes"];
  EXPECT_GT(promised, files_of("out").second);
  EXPECT_LT(promised, 1.2 * files_of("out").second);
}

TEST_F(Frames, FieldsAreChosenByName) {
  ASSERT_EQ(resfront("run s.toml -o all").status, 0);
  ASSERT_EQ(resfront("run s.toml -o few --set output.fields=['share','I2','arrival_partial']", 2).status, 0);
  const auto few = read_vtk(frames_in("few").back());
  EXPECT_THAT(few, ElementsAre(Key("I2"), Key("arrival_partial"), Key("share")));
  EXPECT_THAT(few.at("I2"),
              ::testing::Pointwise(::testing::DoubleNear(1e-13), read_vtk(frames_in("all").back()).at("I2")));
  EXPECT_EQ(read_vtk("few/maps/maps.pvti").size(), read_vtk("all/maps/maps.pvti").size());

  const Finished misspelt = resfront("run s.toml -o few --overwrite --set output.fields=['shares']");
  EXPECT_EQ(misspelt.status, 2);
  EXPECT_THAT(misspelt.err, HasSubstr("did you mean 'share'"));
  EXPECT_EQ(frames_in("few").size(), 4);
}

TEST_F(Frames, EveryFieldThatIsWrittenCanBeChosen) {
  ASSERT_EQ(resfront("run s.toml -o all").status, 0);
  Json names = Json::array();
  for (const auto& [name, values] : read_vtk(frames_in("all").back())) names.push_back(name);
  ASSERT_EQ(resfront("run s.toml -o named --set output.fields=" + names.dump()).status, 0);
  EXPECT_EQ(field_distance("all", "named"), 0);
}

TEST_F(Frames, AResumeNoticesDamage) {
  const Path piece = "out/fields/frame_000001_0001.vti";
  const std::vector<std::function<void(std::string)>> mishaps{
      [&](const std::string& bytes) { write(piece, bytes.substr(0, bytes.size() / 2)); },
      [&](std::string bytes) { write(piece, (bytes[bytes.size() - 100] ^= 1, bytes)); },
      [&](const std::string&) { remove(piece); },
      [&](const std::string&) { write("out/fields/frame_000001.pvti", ""); }};
  for (const auto& befall : mishaps) {
    ASSERT_EQ(resfront("run s.toml -o out --overwrite", 2).status, 0);
    befall(read(piece));
    const Json resumed = resfront("run s.toml -o out --resume --json --set time.end=50", 3).json();
    EXPECT_THAT(resumed["warnings"].dump(), HasSubstr("1 earlier frame(s) are damaged or missing, the first being "
                                                      "'out/fields/frame_000001.pvti' at time 10"));
    ASSERT_EQ(frames_in("out").size(), 5);
    for (const Path& frame : frames_in("out")) EXPECT_EQ(read_vtk(frame).at("I2").size(), 31 * 22);
  }
}

TEST_F(Frames, WholeOnesPassOnOtherRanksAndPieces) {
  ASSERT_EQ(resfront("run s.toml -o out --set output.pieces=2", 3).status, 0);
  const Json resumed = resfront("run s.toml -o out --resume --json --set time.end=50", 2).json();
  EXPECT_THAT(resumed["warnings"].dump(), Not(HasSubstr("damaged")));
  EXPECT_EQ(frames_in("out").size(), 6);
}

}  // namespace
}  // namespace resfront::testing
