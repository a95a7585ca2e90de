// Control groups, tried on stand-in files.
#include "core/memory_limit.hpp"
#include <unistd.h>
#include "tests/support/workspace.hpp"

namespace resfront::testing {
namespace {

using MemoryLimit = Workspace;

TEST_F(MemoryLimit, TheLeastLimitAboveAVersion2GroupCounts) {
  write("proc/self/cgroup", "0::/slurm/job_7/step_0/task_3\n");
  write("sys/fs/cgroup/slurm/memory.max", "8000000\n");
  write("sys/fs/cgroup/slurm/job_7/memory.max", "3000000\n");
  write("sys/fs/cgroup/slurm/job_7/step_0/task_3/memory.max", "max\n");
  write("sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
  EXPECT_EQ(memory_limit(folder), 3e6);
}

TEST_F(MemoryLimit, AContainerSeesItsVersion1GroupAtTheMountPoint) {
  write("proc/self/cgroup", "5:cpu,cpuacct:/a\n4:memory:/docker/abc\n0::/\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000000\n");
  EXPECT_EQ(memory_limit(folder), 5e6);
}

TEST_F(MemoryLimit, WithoutALimitTheMachineIsIt) {
  write("proc/self/cgroup", "4:memory:/\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  EXPECT_EQ(memory_limit(folder), static_cast<double>(sysconf(_SC_PHYS_PAGES)) * getpagesize());
}

}  // namespace
}  // namespace resfront::testing
