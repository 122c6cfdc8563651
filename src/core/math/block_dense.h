#pragma once

// The block solver for any number of states, vectorised down the columns of a block. A positive
// `Width` fixes the padded size of a block at compile time.

#include <algorithm>

#include "core/math/block_solver.h"
#include "core/math/lanes.h"

namespace hact::HACT_KERNELS::dense {

template <int Width>
HACT_INLINE std::ptrdiff_t width_of(const BlockFactors& factors) {
  return Width > 0 ? Width : factors.width;
}

// The states from `first` on at one node, padded with zeros. A vector that is loaded after its
// entries were stored one by one waits for them all, so sweeps move only whole vectors.
HACT_INLINE Lanes states_at(const Field& x, int i, int first) {
  const auto at = [&](int j) { return j < x.rows() ? x(i, j) : 0.0; };
#if HACT_VECTOR_BYTES == 32
  return Lanes{at(first), at(first + 1), at(first + 2), at(first + 3)};
#else
  return Lanes{at(first), at(first + 1)};
#endif
}

HACT_INLINE void set_states(Field& x, int i, int first, Lanes values) {
#pragma GCC unroll 4
  for (int k = 0; k < kLanes; ++k) {
    if (first + k < x.rows()) x(i, first + k) = values[k];
  }
}

// Marks the lane of `state`, if that is among those from `first` on.
HACT_INLINE Mask is_state(int state, int first) {
#if HACT_VECTOR_BYTES == 32
  return Lanes{0.0, 1.0, 2.0, 3.0} == splat(state - first);
#else
  return Lanes{0.0, 1.0} == splat(state - first);
#endif
}

// out = block * in, or its transpose * in.
template <int Width, bool Transposed>
HACT_INLINE void multiply(const BlockFactors& factors, const double* block, const double* in,
                          double* out) {
  const std::ptrdiff_t width = width_of<Width>(factors);
  if constexpr (Transposed) {
    for (int first = 0; first < width; first += kLanes) {
      Lanes sums[kLanes] = {};
#pragma GCC unroll 4
      for (int k = 0; k < kLanes; ++k) {
        if (first + k >= factors.states) continue;
        const double* column = block + (first + k) * width;
#pragma GCC unroll 8
        for (int r = 0; r < width; r += kLanes) sums[k] += load(column + r) * load(in + r);
      }
      store(out + first, totals(sums));
    }
  } else if constexpr (Width > 0) {
    Lanes sums[Width / kLanes] = {};
    for (int c = 0; c < factors.states; ++c) {
#pragma GCC unroll 16
      for (int r = 0; r < Width; r += kLanes)
        sums[r / kLanes] += load(block + c * width + r) * in[c];
    }
#pragma GCC unroll 16
    for (int r = 0; r < Width; r += kLanes) store(out + r, sums[r / kLanes]);
  } else {
    std::fill_n(out, width, 0.0);
    for (int c = 0; c < factors.states; ++c) {
      for (int r = 0; r < width; r += kLanes) {
        store(out + r, load(out + r) + load(block + c * width + r) * in[c]);
      }
    }
  }
}

// Gauss-Jordan inversion in place. `block` holds the rates between states and `exit` each state's
// rate of leaving the block; the diagonal of `block` is never read.
template <int Width>
HACT_INLINE void invert(const BlockFactors& factors, double* block, double* exit, double* row) {
  const std::ptrdiff_t width = width_of<Width>(factors);
  const int states = factors.states;
  for (int k = 0; k < states; ++k) {
    // Take row k out of the block, so that one update then serves every row.
    double pivot = exit[k];
    for (int c = 0; c < states; ++c) row[c] = block[c * width + k];
    for (int c = k + 1; c < states; ++c) pivot += row[c];
    row[k] = 0.0;
    double* column = block + k * width;
    const double scale = 1.0 / pivot, leaving = exit[k];
    Lanes held[Width > 0 ? Width / kLanes : 1];
    Mask in_row[Width > 0 ? Width / kLanes : 1];
#pragma GCC unroll 16
    for (int r = 0; r < width; r += kLanes) {
      const Mask is_pivot = in_row[Width > 0 ? r / kLanes : 0] = is_state(k, r);
      const Lanes scaled = select(is_pivot, splat(1.0), load(column + r)) * scale;
      store(column + r, held[Width > 0 ? r / kLanes : 0] = scaled);
      store(exit + r, load(exit + r) + scaled * leaving);
    }
    for (int c = 0; c < states; ++c) {
      double* other = block + c * width;
      const double rate = row[c];
      // Banded income and one-way drift leave many of these zero.
      if (rate == 0.0) continue;
      if constexpr (Width == 0) other[k] = 0.0;
#pragma GCC unroll 16
      for (int r = 0; r < width; r += kLanes) {
        if constexpr (Width > 0) {
          store(other + r,
                select(in_row[r / kLanes], Lanes{}, load(other + r)) + held[r / kLanes] * rate);
        } else {
          store(other + r, load(other + r) + load(column + r) * rate);
        }
      }
    }
  }
}

HACT_INLINE void add_switching(const JumpSystem& system, int i, std::ptrdiff_t width,
                               double* block) {
  int row = 0;
  for (const Link& link : system.links) {
    block[link.second * width + link.first] += system.switching(i, row++);
    block[link.first * width + link.second] += system.switching(i, row++);
  }
}

template <int Width>
HACT_TARGET void factor(const JumpSystem& system, BlockFactors& factors) {
  const std::ptrdiff_t width = width_of<Width>(factors);
  const int states = factors.states;
  std::fill(factors.scratch.begin(), factors.scratch.end(), 0.0);
  double* leak = factors.scratch.data();
  double* lost = leak + width;
  double* exit = lost + width;
  for (int i = 0; i < factors.nodes; ++i) {
    double* block = factors.at(i);
    double* up = block + states * width;
    double* down = up + width;
    for (int r = 0; r < width; r += kLanes) {
      store(up + r, states_at(system.up, i, r));
      store(down + r, states_at(system.down, i, r));
      store(leak + r, states_at(system.slack, i, r) + load(down + r) * load(lost + r));
      store(exit + r, load(leak + r) + load(up + r));
    }
    if (i == 0) {
      std::fill_n(block, states * width, 0.0);
    } else {
      // A fall to the node below and a later return count as one switch of state.
      const double* below = factors.at(i - 1);
      for (int c = 0; c < states; ++c) {
        const double return_rate = below[states * width + c];
#pragma GCC unroll 16
        for (int r = 0; r < width; r += kLanes) {
          store(block + c * width + r, load(down + r) * load(below + c * width + r) * return_rate);
        }
      }
    }
    add_switching(system, i, width, block);
    invert<Width>(factors, block, exit, exit + width);
    multiply<Width, false>(factors, block, leak, lost);
  }
}

template <int Width, bool Transposed>
HACT_TARGET void solve(BlockFactors& factors, Field& x) {
  const std::ptrdiff_t width = width_of<Width>(factors);
  const int states = factors.states;
  const std::ptrdiff_t up = states * width, down = up + width;
  std::fill(factors.scratch.begin(), factors.scratch.end(), 0.0);
  double* in = factors.scratch.data();
  double* out = in + width;
  for (int i = 0; i < factors.nodes; ++i) {
    const double* rates = Transposed && i > 0 ? factors.at(i - 1) + up : factors.at(i) + down;
    for (int r = 0; r < width; r += kLanes)
      store(in + r, states_at(x, i, r) + load(rates + r) * load(out + r));
    multiply<Width, Transposed>(factors, factors.at(i), in, out);
    for (int r = 0; r < width; r += kLanes) set_states(x, i, r, load(out + r));
  }
  for (int i = factors.nodes - 2; i >= 0; --i) {
    const double* rates = Transposed ? factors.at(i + 1) + down : factors.at(i) + up;
    for (int r = 0; r < width; r += kLanes) store(in + r, load(rates + r) * load(out + r));
    multiply<Width, Transposed>(factors, factors.at(i), in, out);
    for (int r = 0; r < width; r += kLanes) {
      store(out + r, states_at(x, i, r) + load(out + r));
      set_states(x, i, r, load(out + r));
    }
  }
}

template <int Width>
HACT_TARGET void spread(BlockFactors& factors, int node, Field& mass) {
  const std::ptrdiff_t width = width_of<Width>(factors);
  double* in = factors.scratch.data();
  double* out = in + width;
  std::fill_n(in, width, 0.0);
  for (int j = 0; j < factors.states; ++j) in[j] = mass(node, j);
  multiply<Width, true>(factors, factors.at(node), in, out);
  for (int j = 0; j < factors.states; ++j) mass(node, j) = out[j];
}

template <int Width>
BlockKernels kernels() {
  return {factor<Width>, solve<Width, false>, solve<Width, true>, spread<Width>};
}

}  // namespace hact::HACT_KERNELS::dense
