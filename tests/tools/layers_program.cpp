// The check on the direction of includes, on a small tree of its own.
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

class Layers : public Workspace {
 protected:
  static Finished check_include(const std::string& file, const std::string& header) {
    write("docs/architecture.md", "```layers\ntop/   the roof\nleft/ right/\nleft/cellar/\n```\n");
    write(file, "#include \"" + header + "\"\n");
    Finished ended = execute({source_file("scripts/check-layers"), "."});
    std::filesystem::remove(file);
    return ended;
  }
};

TEST_F(Layers, AnIncludeMayRunDownwardOrWithinItsFolder) {
  for (const char* header : {"left/cellar/a.hpp", "left/a.hpp"})
    EXPECT_EQ(check_include("left/b.cpp", header).status, 0);
}

TEST_F(Layers, AnIncludeThatRunsUpwardOrSidewaysIsNamed) {
  for (const std::string header : {"top/a.hpp", "right/a.hpp"}) {
    const Finished ended = check_include("left/b.cpp", header);
    EXPECT_EQ(ended.status, 1);
    EXPECT_THAT(ended.out, HasSubstr("left/b.cpp:1: " + header + " is not below left/"));
  }
}

TEST_F(Layers, ANewFolderMustBeInTheDiagram) {
  EXPECT_THAT(check_include("attic/b.cpp", "left/a.hpp").out, HasSubstr("attic/ is not in the diagram"));
}

}  // namespace
}  // namespace resfront::testing
