#include <gtest/gtest.h>

#include "core/petsc.hpp"

int main(int count, char** words) {
  testing::InitGoogleTest(&count, words);
  const resfront::PetscSession session;
  return RUN_ALL_TESTS();
}
