#pragma once

// exp, expm1 and log on vectors, good to a few units in the last place.

#include "core/math/lanes.h"
#include "core/math/tolerances.h"

namespace hact::HACT_KERNELS {

// log 2 in two parts; the first ends in zeros, so its product with an exponent is exact.
inline constexpr double kLog2High = 0x1.62e42fefp-1;
inline constexpr double kLog2Low = 0x1.473de6af278edp-34;

// Arguments are clamped here, which leaves room to multiply two results without overflow.
inline constexpr double kLargestExponent = 300.0;

struct Growth {
  Lanes exp;
  Lanes expm1;
};

HACT_INLINE Growth exponential(Lanes x) {
  x = at_most(at_least(x, splat(-kLargestExponent)), splat(kLargestExponent));
  // Adding 1.5 * 2^52 rounds to a whole number and leaves it in the low bits.
  const Lanes shifted = x * 1.4426950408889634 + 0x1.8p52;
  const Lanes twos = shifted - 0x1.8p52;
  const Lanes r = (x - twos * kLog2High) - twos * kLog2Low;
  const Lanes scale = from_bits((bits_of(shifted) + 1023) << 52);

  // Taylor's series to r^13, enough for |r| <= log(2) / 2, as two chains that run side by side.
  const Lanes r2 = r * r;
  Lanes even = r2 * (1.0 / 479001600) + 1.0 / 3628800;
  Lanes odd = r2 * (1.0 / 6227020800) + 1.0 / 39916800;
  even = even * r2 + 1.0 / 40320;
  odd = odd * r2 + 1.0 / 362880;
  even = even * r2 + 1.0 / 720;
  odd = odd * r2 + 1.0 / 5040;
  even = even * r2 + 1.0 / 24;
  odd = odd * r2 + 1.0 / 120;
  even = even * r2 + 1.0 / 2;
  odd = odd * r2 + 1.0 / 6;
  const Lanes rest = scale * ((odd * r + even) * r2 + r);
  return {scale + rest, (scale - 1.0) + rest};
}

// For finite x; anything below kTiny, zero and negatives included, counts as kTiny.
HACT_INLINE Lanes logarithm(Lanes x) {
  x = at_least(x, splat(kTiny));
  // Split x into 2^twos * m, with m between sqrt(1/2) and sqrt(2).
  const Bits root_half = bits_of(splat(0.7071067811865476));
  const Bits moved = bits_of(x) + (bits_of(splat(1.0)) - root_half);
  const Lanes twos = from_bits((moved >> 52) | bits_of(splat(0x1p52))) - (0x1p52 + 1023);
  const Lanes m = from_bits((moved & ((std::uint64_t{1} << 52) - 1)) + root_half);

  // log m = 2 atanh(s), by its series to s^21.
  const Lanes s = (m - 1.0) / (m + 1.0);
  const Lanes s2 = s * s;
  const Lanes s4 = s2 * s2;
  Lanes even = s4 * (2.0 / 19) + 2.0 / 15;
  Lanes odd = s4 * (2.0 / 21) + 2.0 / 17;
  even = even * s4 + 2.0 / 11;
  odd = odd * s4 + 2.0 / 13;
  even = even * s4 + 2.0 / 7;
  odd = odd * s4 + 2.0 / 9;
  even = even * s4 + 2.0 / 3;
  odd = odd * s4 + 2.0 / 5;
  return twos * kLog2High + (2.0 * s + (s * s2 * (odd * s2 + even) + twos * kLog2Low));
}

}  // namespace hact::HACT_KERNELS
