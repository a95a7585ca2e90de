// Seeded random numbers that are the same with every standard library, which std's distributions are not.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace resfront {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double from = 0, double to = 1) {
    return from + (to - from) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  double log_uniform(double from, double to) { return std::exp(uniform(std::log(from), std::log(to))); }
  std::size_t below(std::size_t count) { return engine_() % count; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace resfront
