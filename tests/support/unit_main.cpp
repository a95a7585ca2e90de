#include <gtest/gtest.h>

#include "core/petsc.hpp"

int main(int count, char** words) {
  testing::InitGoogleTest(&count, words);
  const bool wants_threads = count > 1 && std::string_view(words[1]) == "--threads";
  const resfront::PetscSession session({}, wants_threads);
  return RUN_ALL_TESTS();
}
