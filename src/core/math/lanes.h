#pragma once

// A vector of doubles. Kernels are written once against it and compiled twice, into the namespaces
// `portable` and `avx2`: a source file asks for the second by defining HACT_COMPILE_AVX2.

#include <cstdint>

#include "core/math/instruction_set.h"

#if defined(HACT_COMPILE_AVX2) && HACT_HAS_AVX2
#include <immintrin.h>
#define HACT_TARGET __attribute__((target("avx2,fma")))
#define HACT_VECTOR_BYTES 32
#if defined(_WIN32) && !defined(__clang__)
// GCC on Windows spills vectors with aligned moves to a stack that it has not aligned (its bug
// 54412). The assembler is told to read each such move as the unaligned one, which is as fast.
__asm__(
    ".macro vmovapd operands:vararg\n vmovupd \\operands\n .endm\n"
    ".macro vmovaps operands:vararg\n vmovups \\operands\n .endm\n"
    ".macro vmovdqa operands:vararg\n vmovdqu \\operands\n .endm");
#endif
#else
#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif
#define HACT_TARGET
#define HACT_VECTOR_BYTES 16
#endif

#ifdef HACT_COMPILE_AVX2
#define HACT_KERNELS avx2
#else
#define HACT_KERNELS portable
#endif

#define HACT_INLINE HACT_TARGET __attribute__((always_inline)) inline

namespace hact::HACT_KERNELS {

inline constexpr int kLanes = HACT_VECTOR_BYTES / sizeof(double);
using Lanes = double __attribute__((vector_size(HACT_VECTOR_BYTES)));
using Bits = std::uint64_t __attribute__((vector_size(HACT_VECTOR_BYTES)));
using Mask = decltype(Lanes{} < Lanes{1.0});

HACT_INLINE Lanes splat(double x) { return x - Lanes{}; }

// Unlike memcpy, a store through this type cannot alias pointers, so they stay in registers.
using Unaligned __attribute__((aligned(alignof(double)))) = Lanes;

HACT_INLINE Lanes load(const double* from) { return *reinterpret_cast<const Unaligned*>(from); }
HACT_INLINE void store(double* to, Lanes x) { *reinterpret_cast<Unaligned*>(to) = x; }
HACT_INLINE Bits bits_of(Lanes x) { return reinterpret_cast<Bits>(x); }
HACT_INLINE Lanes from_bits(Bits x) { return reinterpret_cast<Lanes>(x); }

HACT_INLINE Lanes select(Mask mask, Lanes yes, Lanes no) {
#if HACT_VECTOR_BYTES == 32
  return _mm256_blendv_pd(no, yes, reinterpret_cast<Lanes>(mask));
#else
  const Bits keep = reinterpret_cast<Bits>(mask);
  return from_bits((keep & bits_of(yes)) | (~keep & bits_of(no)));
#endif
}

// Both pass on a NaN in `x`.
#if HACT_VECTOR_BYTES == 32
HACT_INLINE Lanes at_least(Lanes x, Lanes floor) { return _mm256_max_pd(floor, x); }
HACT_INLINE Lanes at_most(Lanes x, Lanes ceiling) { return _mm256_min_pd(ceiling, x); }
#elif defined(__SSE2__)
HACT_INLINE Lanes at_least(Lanes x, Lanes floor) { return _mm_max_pd(floor, x); }
HACT_INLINE Lanes at_most(Lanes x, Lanes ceiling) { return _mm_min_pd(ceiling, x); }
#elif defined(__aarch64__)
HACT_INLINE Lanes at_least(Lanes x, Lanes floor) { return vmaxq_f64(floor, x); }
HACT_INLINE Lanes at_most(Lanes x, Lanes ceiling) { return vminq_f64(ceiling, x); }
#else
HACT_INLINE Lanes at_least(Lanes x, Lanes floor) { return select(floor > x, floor, x); }
HACT_INLINE Lanes at_most(Lanes x, Lanes ceiling) { return select(ceiling < x, ceiling, x); }
#endif

HACT_INLINE Lanes magnitude(Lanes x) { return from_bits(bits_of(x) & (~std::uint64_t{0} >> 1)); }

HACT_INLINE bool any(Mask mask) {
#if HACT_VECTOR_BYTES == 32
  return _mm256_movemask_pd(reinterpret_cast<Lanes>(mask)) != 0;
#elif defined(__SSE2__)
  return _mm_movemask_pd(reinterpret_cast<Lanes>(mask)) != 0;
#else
  return (mask[0] | mask[1]) != 0;
#endif
}

HACT_INLINE double total(Lanes x) {
  double sum = 0.0;
  for (int lane = 0; lane < kLanes; ++lane) sum += x[lane];
  return sum;
}

// The total of each of kLanes vectors.
HACT_INLINE Lanes totals(const Lanes* x) {
#if HACT_VECTOR_BYTES == 32
  const Lanes first = _mm256_hadd_pd(x[0], x[1]), last = _mm256_hadd_pd(x[2], x[3]);
  return _mm256_permute2f128_pd(first, last, 0x21) + _mm256_blend_pd(first, last, 0xc);
#else
  return Lanes{total(x[0]), total(x[1])};
#endif
}

HACT_INLINE double largest(Lanes x) {
  double most = x[0];
  for (int lane = 1; lane < kLanes; ++lane) most = x[lane] > most ? x[lane] : most;
  return most;
}

// first, first + 1, ...
HACT_INLINE Lanes count_from(int first) {
  static constexpr double kOffsets[] = {0.0, 1.0, 2.0, 3.0};
  return load(kOffsets) + static_cast<double>(first);
}

}  // namespace hact::HACT_KERNELS
