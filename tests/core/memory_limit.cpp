// What matters only on large or shared machines, tried on stand-ins.
#include "core/memory_limit.hpp"
#include "core/collective.hpp"
#include "meshes/unstructured/gmsh.hpp"
#include "scenario/fingerprint.hpp"
#include "scenario/room.hpp"
#include "tests/support/studies.hpp"

namespace resfront::testing {
namespace {

using Clusters = Workspace;

TEST_F(Clusters, TheLeastLimitAboveAVersion2GroupCounts) {
  write("proc/self/cgroup", "0::/slurm/job_7/step_0/task_3\n");
  write("sys/fs/cgroup/slurm/memory.max", "8000000\n");
  write("sys/fs/cgroup/slurm/job_7/memory.max", "3000000\n");
  write("sys/fs/cgroup/slurm/job_7/step_0/task_3/memory.max", "max\n");
  write("sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
  EXPECT_EQ(memory_limit(folder), 3e6);
}

TEST_F(Clusters, AContainerSeesItsVersion1GroupAtTheMountPoint) {
  write("proc/self/cgroup", "5:cpu,cpuacct:/a\n4:memory:/docker/abc\n0::/\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000000\n");
  EXPECT_EQ(memory_limit(folder), 5e6);
}

TEST_F(Clusters, WithoutALimitTheMachineIsIt) {
  write("proc/self/cgroup", "4:memory:/\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  EXPECT_EQ(memory_limit(folder), static_cast<double>(sysconf(_SC_PHYS_PAGES)) * getpagesize());
}

TEST_F(Clusters, AMeshIsCountedBeforeItIsRead) {
  write("m.msh", triangle_mesh(7, 4, 1, 0));
  EXPECT_EQ(count_gmsh_nodes("m.msh"), 8 * 5);
  const auto too_many = static_cast<std::int64_t>(memory_limit() / 100);
  EXPECT_THROW(require_room(MPI_COMM_SELF, memory_for_mesh(std::min<std::int64_t>(too_many, 2e9), 1), 1, {}),
               DomainTooLarge);
}

TEST_F(Clusters, AnMpiErrorEndsTheJob) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  std::string text;
  EXPECT_EXIT(broadcast(MPI_COMM_WORLD, text, 5), ::testing::ExitedWithCode(1),
              "resfront: error: MPI failed on rank 0");
}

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
