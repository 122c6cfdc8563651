#pragma once

#include "core/math/lanes.h"
#include "core/math/rows.h"

namespace hact::HACT_KERNELS {

// Holds `Count` vectors of the sum in registers while the rows pass.
template <int Count>
HACT_INLINE void combine_strip(const Rows& rows, const double* weights, int start, double* out) {
  Lanes sums[Count];
#pragma GCC unroll 8
  for (int v = 0; v < Count; ++v) sums[v] = load(out + (start + v * kLanes));
  const double* row = rows.first + start;
  for (int k = 0; k < rows.count; ++k, row += rows.stride) {
#pragma GCC unroll 8
    for (int at = 0; at < Count * kLanes; at += kLanes)
      sums[at / kLanes] += load(row + at) * weights[k];
  }
#pragma GCC unroll 8
  for (int v = 0; v < Count; ++v) store(out + (start + v * kLanes), sums[v]);
}

// One sum would wait for each of its additions, so four take the rows in turn. They start from the
// last, since a back substitution has only just written the first.
HACT_INLINE void combine_lanes(const Rows& rows, const double* weights, int start, double* out) {
  const auto stride = rows.stride;
  const double* first = rows.first + start;
  Lanes sums[4] = {load(out + start)};
  int k = rows.count;
  for (; k > 4; k -= 4) {
#pragma GCC unroll 4
    for (int v = 0; v < 4; ++v) sums[v] += load(first + (k - 1 - v) * stride) * weights[k - 1 - v];
  }
  Lanes sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  while (--k >= 0) sum += load(first + k * stride) * weights[k];
  store(out + start, sum);
}

HACT_TARGET inline void add_combination(const Rows& rows, const double* weights, double* out) {
  int start = 0;
  for (; start + 7 * kLanes < rows.length; start += 8 * kLanes) {
    combine_strip<8>(rows, weights, start, out);
  }
  for (; start + 3 * kLanes < rows.length; start += 4 * kLanes) {
    combine_strip<4>(rows, weights, start, out);
  }
  for (; start < rows.length; start += kLanes) combine_lanes(rows, weights, start, out);
}

template <int Count>
HACT_INLINE void multiply_rows(const Rows& rows, int first, const double* other, double* out) {
  const double* row = rows.first + first * rows.stride;
  Lanes sums[Count] = {};
  for (int at = 0; at < rows.length; at += kLanes) {
    const Lanes factor = load(other + at);
#pragma GCC unroll 8
    for (int k = 0; k < Count; ++k) sums[k] += load(row + k * rows.stride + at) * factor;
  }
  for (int k = 0; k < Count; ++k) out[first + k] = total(sums[k]);
}

HACT_TARGET inline void inner_products(const Rows& rows, const double* other, double* out) {
  int first = 0;
  for (; first + 8 <= rows.count; first += 8) multiply_rows<8>(rows, first, other, out);
  for (; first + 3 <= rows.count; first += 3) multiply_rows<3>(rows, first, other, out);
  for (; first < rows.count; ++first) multiply_rows<1>(rows, first, other, out);
}

HACT_TARGET inline void scale_row(double factor, int length, double* row) {
  for (int at = 0; at < length; at += kLanes) store(row + at, load(row + at) * factor);
}

}  // namespace hact::HACT_KERNELS
