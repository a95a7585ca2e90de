// Predicts and measures the speed of resistance at one treatment fraction.
#include <cmath>
#include <cstdio>
#include <resfront/resfront.hpp>

int main() {
  const resfront::Session session;
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  try {
    for (const resfront::FrontSpeed& front : session.validate({"resistance", {"f=0.8"}})) {
      if (rank != 0) continue;
      std::printf("%s: predicted %.6f, measured %.6f km/day, %s\n", front.invader.c_str(),
                  front.predicted.value_or(NAN), front.measured.value_or(NAN), front.verdict.c_str());
    }
  } catch (const std::runtime_error& error) {
    if (rank == 0) std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
