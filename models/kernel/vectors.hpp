// The widest vector of doubles that the instruction set has, and functions of it. Compiled once for each instruction
// set, hence the unnamed namespace: the linker must not merge the copies.
#pragma once

#include <climits>  // for the version of the C library

namespace resfront::kernel {

#if defined(__AVX512F__)
#define RESFRONT_LANES 8
#define RESFRONT_LIBMVEC "_ZGVeN8"
#elif defined(__AVX2__)
#define RESFRONT_LANES 4
#define RESFRONT_LIBMVEC "_ZGVdN4"
#else
#define RESFRONT_LANES 2
#define RESFRONT_LIBMVEC "_ZGVbN2"
#endif

constexpr int lanes = RESFRONT_LANES;
using Vector = double __attribute__((vector_size(8 * lanes)));

namespace {

inline Vector all(double value) { return value - Vector{}; }

inline Vector load(const double* from) {
  Vector v;
  __builtin_memcpy(&v, from, sizeof v);
  return v;
}

inline void store(double* to, Vector v) { __builtin_memcpy(to, &v, sizeof v); }

template <class Function>
Vector by_lane(Function function) {
  Vector v;
  for (int l = 0; l < lanes; ++l) v[l] = function(l);
  return v;
}

template <class Mask>
Vector truth(Mask mask) {
  return mask ? all(1) : all(0);
}

inline Vector magnitude(Vector a) {
  return by_lane([&](int l) { return __builtin_fabs(a[l]); });
}

/// Within 2 ulp. Rates are full of it, and a call of glibc's would cost three times as much, in spilled registers.
/// exp(x) = 2^k exp(r), where k is the whole number nearest to x/ln 2, and exp(r) is its Taylor series.
inline Vector exp_of(Vector x) {
  using Bits = unsigned long long __attribute__((vector_size(8 * lanes)));
  constexpr double least = -746, most = 710;  // beyond these it is 0 and infinity
  constexpr double rounder = 0x1.8p52;        // adding it rounds a number, and leaves that in the lowest bits
  constexpr double per_ln2 = 0x1.71547652b82fep0;
  constexpr double ln2_head = 0x1.62e42feep-1, ln2_tail = 0x1.a39ef35793c76p-33;  // k times the head is exact
  constexpr int degree = 13, exponent_bias = 1023, fraction_bits = 52;

  x = x < least ? all(least) : x;
  x = x > most ? all(most) : x;
  const Vector shifted = x * per_ln2 + rounder, k = shifted - rounder;
  const Vector r = (x - k * ln2_head) - k * ln2_tail;
  double coefficient = 1 / 6227020800.0;  // 1/degree!
  Vector sum = all(coefficient);
#pragma GCC unroll 16
  for (int n = degree; n > 2; --n) sum = sum * r + (coefficient *= n);
  sum = (sum * r + 1) * r + 1;

  // In two halves, since 2^k itself may lie outside the range of a double.
  const Bits half = reinterpret_cast<Bits>(k * 0.5 + rounder), rest = reinterpret_cast<Bits>(shifted) - half;
  const auto two_to = [](Bits n) { return reinterpret_cast<Vector>((n + exponent_bias) << fraction_bits); };
  return sum * two_to(half) * two_to(rest);
}

}  // namespace

// glibc's vector functions, which are within 4 ulp, by their names in the x86-64 vector ABI. Elsewhere, lane by lane.
#if defined(__x86_64__) && defined(__GLIBC__) && __GLIBC_MINOR__ >= 22
[[gnu::const]] Vector log_of(Vector) noexcept __asm__(RESFRONT_LIBMVEC "v_log");
[[gnu::const]] Vector sin_of(Vector) noexcept __asm__(RESFRONT_LIBMVEC "v_sin");
[[gnu::const]] Vector cos_of(Vector) noexcept __asm__(RESFRONT_LIBMVEC "v_cos");
[[gnu::const]] Vector power_of(Vector, Vector) noexcept __asm__(RESFRONT_LIBMVEC "vv_pow");
#else
static inline Vector log_of(Vector a) {
  return by_lane([&](int l) { return __builtin_log(a[l]); });
}
static inline Vector sin_of(Vector a) {
  return by_lane([&](int l) { return __builtin_sin(a[l]); });
}
static inline Vector cos_of(Vector a) {
  return by_lane([&](int l) { return __builtin_cos(a[l]); });
}
static inline Vector power_of(Vector a, Vector b) {
  return by_lane([&](int l) { return __builtin_pow(a[l], b[l]); });
}
#endif

#if defined(__x86_64__) && defined(__GLIBC__) && __GLIBC_MINOR__ >= 35
[[gnu::const]] Vector tanh_of(Vector) noexcept __asm__(RESFRONT_LIBMVEC "v_tanh");
#else
static inline Vector tanh_of(Vector a) {
  return by_lane([&](int l) { return __builtin_tanh(a[l]); });
}
#endif

}  // namespace resfront::kernel
