#pragma once

// Slopes of the certainty equivalent u across the cells around a tile of nodes, in one state.

#include "core/scheme/residual.h"

namespace hact::HACT_KERNELS {

// Entry k + 2 of each array belongs to the tile's node k, or to the cell above that node.
struct Slopes {
  static constexpr int kBefore = 2;
  static constexpr int kSize = kTile + 3 * kMaxLanes;

  // Returns false if the value fails to rise across some cell.
  HACT_INLINE bool measure(const Scheme& scheme, const Value& value, int j, int first, int count) {
    Mask falls{};
    for (int k = 0; k < count + 3; k += kLanes) {
      const int i = first + k - kBefore;
      const Lanes inverse_step = load(scheme.stencil.inverse_step.row(0) + i);
      const Mask real = inverse_step > Lanes{};
      const Lanes change = select(real, difference(value, i, j, i + 1, j), splat(1.0));
      falls |= change <= Lanes{};
      const Lanes growth = exponential(change).expm1;
      store(rise + k, change);
      store(slope + k, growth * inverse_step);
      store(inverse_growth + k, 1.0 / growth);
    }
    for (int k = 0; k < count + 3; k += kLanes) store(log_slope + k, logarithm(load(slope + k)));
    for (int k = 1; k < count + 3; k += kLanes) {
      const Lanes drop = load(log_slope + k - 1) - load(rise + k - 1) - load(log_slope + k);
      const Lanes damping = 1.0 / (1.0 + drop * drop);
      store(bend + k, drop * damping);
      store(bend_by_drop + k, (2.0 * damping - 1.0) * damping);
    }
    return !any(falls);
  }

  double rise[kSize];   // Of log u
  double slope[kSize];  // Of u, relative to u at the cell's lower end
  double log_slope[kSize];
  double inverse_growth[kSize];  // u at the lower end, over its change
  // By how much the log slope falls at a node, limited to z / (1 + z^2). That keeps the second
  // order where u is smooth, and goes back to the monotone two-point difference at a kink.
  double bend[kSize];
  double bend_by_drop[kSize];
};

}  // namespace hact::HACT_KERNELS
