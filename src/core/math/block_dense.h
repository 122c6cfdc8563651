#pragma once

// The block solver for any number of states, vectorised down the columns of a block. A positive
// `Width` fixes the padded size of a block at compile time.

#include <algorithm>
#include <utility>

#include "core/math/block_solver.h"
#include "core/math/lanes.h"

namespace hact::HACT_KERNELS::dense {

template <int Width>
HACT_INLINE std::ptrdiff_t width_of(const BlockFactors& factors) {
  return Width > 0 ? Width : factors.width;
}

// The padding of a vector of states must be zero.
HACT_INLINE void clear_last_lanes(std::ptrdiff_t width, double* vector) {
  for (int r = kLanes; r <= kMaxLanes; r += kLanes) store(vector + width - r, Lanes{});
}

// out = block * in, or its transpose * in.
template <int Width, bool Transposed>
HACT_INLINE void multiply(const BlockFactors& factors, const double* block, const double* in,
                          double* out) {
  const std::ptrdiff_t width = width_of<Width>(factors);
  if constexpr (Transposed) {
    for (int c = 0; c < factors.states; ++c) {
      Lanes sum{};
#pragma GCC unroll 8
      for (int r = 0; r < width; r += kLanes) sum += load(block + c * width + r) * load(in + r);
      out[c] = total(sum);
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
    for (int c = 0; c < states; ++c) row[c] = std::exchange(block[c * width + k], 0.0);
    for (int c = k + 1; c < states; ++c) pivot += row[c];
    row[k] = 0.0;
    double* column = block + k * width;
    column[k] = 1.0;
    const double scale = 1.0 / pivot;
    Lanes held[Width > 0 ? Width / kLanes : 1];
#pragma GCC unroll 16
    for (int r = 0; r < width; r += kLanes) {
      store(column + r, held[Width > 0 ? r / kLanes : 0] = load(column + r) * scale);
    }
    for (int c = 0; c <= states; ++c) {
      double* other = c < states ? block + c * width : exit;
      const double rate = c < states ? row[c] : exit[k];
      // Banded income and one-way drift leave many of these zero.
      if (rate == 0.0) continue;
#pragma GCC unroll 16
      for (int r = 0; r < width; r += kLanes) {
        store(other + r,
              load(other + r) + (Width > 0 ? held[r / kLanes] : load(column + r)) * rate);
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
    clear_last_lanes(width, up);
    clear_last_lanes(width, down);
    for (int j = 0; j < states; ++j) {
      up[j] = system.up(i, j);
      down[j] = system.down(i, j);
      leak[j] = system.slack(i, j) + down[j] * lost[j];
      exit[j] = leak[j] + up[j];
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
    for (int j = 0; j < states; ++j) in[j] = x(i, j) + rates[j] * out[j];
    multiply<Width, Transposed>(factors, factors.at(i), in, out);
    for (int j = 0; j < states; ++j) x(i, j) = out[j];
  }
  for (int i = factors.nodes - 2; i >= 0; --i) {
    const double* rates = Transposed ? factors.at(i + 1) + down : factors.at(i) + up;
    for (int j = 0; j < states; ++j) in[j] = rates[j] * x(i + 1, j);
    multiply<Width, Transposed>(factors, factors.at(i), in, out);
    for (int j = 0; j < states; ++j) x(i, j) += out[j];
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
