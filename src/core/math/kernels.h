#pragma once

// The entry points of this layer's kernels. One source file per instruction set includes it.

#include "core/math/block_dense.h"
#include "core/math/block_pair.h"
#include "core/math/elementary.h"
#include "core/math/row_kernels.h"
#include "core/math/wide_dense.h"
#include "core/math/wide_pair.h"

namespace hact::HACT_KERNELS {

template <int Width>
BlockKernels of_width(bool wide) {
  return wide ? wide_dense::kernels<Width>() : dense::kernels<Width>();
}

template <int... Widths>
BlockKernels fixed_or_general(int width, bool wide) {
  BlockKernels chosen = of_width<0>(wide);
  ((width == Widths ? void(chosen = of_width<Widths>(wide)) : void()), ...);
  return chosen;
}

BlockKernels block_kernels(int states, bool wide) {
  if (states != 2)
    return fixed_or_general<4, 8, 12, 16, 20, 24, 28, 32>(pad_to_lanes(states), wide);
  if (wide) return {wide_pair::factor, wide_pair::solve, wide_pair::solve_transposed, nullptr};
  return {pair::factor, pair::solve<false>, pair::solve<true>, pair::spread};
}

RowKernels row_kernels() { return {add_combination, inner_products, scale_row}; }

HACT_TARGET static void evaluate_elementary(double x, double* exp_expm1_log) {
  const Growth growth = exponential(splat(x));
  exp_expm1_log[0] = growth.exp[0];
  exp_expm1_log[1] = growth.expm1[0];
  exp_expm1_log[2] = logarithm(splat(x))[0];
}

void elementary(double x, double* exp_expm1_log) { evaluate_elementary(x, exp_expm1_log); }

}  // namespace hact::HACT_KERNELS
