// One core's peak arithmetic and memory bandwidth, as JSON.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <vector>

namespace {

template <class Work>
double least_seconds(Work work) {
  double least = 1e9;
  for (int trial = 0; trial < 5; ++trial) {
    const auto start = std::chrono::steady_clock::now();
    work();
    least = std::min(least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return least;
}

double gigaflops() {
#if defined(__AVX512F__)
  constexpr int lanes = 8;
#elif defined(__AVX__)
  constexpr int lanes = 4;
#else
  constexpr int lanes = 2;
#endif
  using Vector = double __attribute__((vector_size(8 * lanes)));
  constexpr int chains = 12, rounds = 20'000'000;
  volatile double sink = 1;
  const double seconds = least_seconds([&] {
    Vector sums[chains];
    for (Vector& sum : sums) sum = Vector{} + static_cast<double>(sink);
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
      for (Vector& sum : sums) sum = sum * 0.999 + 0.1;
    }
    for (const Vector& sum : sums) sink = sum[0];
  });
  return 2e-9 * lanes * chains * rounds / seconds;
}

/// STREAM's triad, on arrays far larger than any cache.
double gigabytes_per_second() {
  constexpr std::size_t size = 40'000'000;
  std::vector<double> a(size), b(size, 1), c(size, 2);
  const double seconds = least_seconds([&] {
    for (std::size_t i = 0; i < size; ++i) a[i] = b[i] + 3 * c[i];
    a.swap(b);
  });
  return b[size / 2] > 0 ? 24e-9 * size / seconds : 0;
}

}  // namespace

int main() {
  std::printf("{\"gigaflops\": %.1f, \"gigabytes_per_second\": %.1f}\n", gigaflops(), gigabytes_per_second());
}
