// Failures in MPI itself.
#include "core/collective.hpp"
#include <gtest/gtest.h>

namespace resfront::testing {
namespace {

TEST(Collectives, AnMpiErrorEndsTheJob) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  std::string text;
  EXPECT_EXIT(broadcast(MPI_COMM_WORLD, text, 5), ::testing::ExitedWithCode(1),
              "resfront: error: MPI failed on rank 0");
}

}  // namespace
}  // namespace resfront::testing
