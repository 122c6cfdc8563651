#pragma once

// The block solver for jumps of up to two nodes. With the nodes below i eliminated,
//   x[i] = g[i] + ahead[i] x[i + 1] + inverse[i] (far_up[i] x[i + 2]),
// and a node falls to the one below at the rates diag(down[i]) + diag(far_down[i]) ahead[i - 2].

#include <algorithm>

#include "core/math/block_dense.h"

namespace hact::HACT_KERNELS::wide_dense {

// The parts of one node's factors.
template <int Width>
struct Node {
  HACT_INLINE Node(BlockFactors& factors, int i)
      : inverse(factors.at(i)),
        ahead(inverse + factors.states * dense::width_of<Width>(factors)),
        down(ahead + factors.states * dense::width_of<Width>(factors)),
        far_down(down + dense::width_of<Width>(factors)),
        far_up(far_down + dense::width_of<Width>(factors)) {}

  double* inverse;
  double* ahead;
  double* down;
  double* far_down;
  double* far_up;
};

// sum += first * second, entry by entry.
HACT_INLINE void add_products(std::ptrdiff_t width, const double* first, const double* second,
                              double* sum) {
#pragma GCC unroll 8
  for (int r = 0; r < width; r += kLanes) {
    store(sum + r, load(sum + r) + load(first + r) * load(second + r));
  }
}

// out = block * in. Only savers climb, so many entries of `in` and columns of `block` are zero.
template <int Width>
HACT_INLINE void multiply_listed(const BlockFactors& factors, const double* block, const double* in,
                                 const int* columns, int count, double* out) {
  const std::ptrdiff_t width = dense::width_of<Width>(factors);
  constexpr int kHeld = Width > 0 ? Width : kLanes;
  for (int first = 0; first < width; first += kHeld) {
    Lanes sums[kHeld / kLanes] = {};
    for (int k = 0; k < count; ++k) {
      const double* column = block + columns[k] * width + first;
#pragma GCC unroll 16
      for (int r = 0; r < kHeld; r += kLanes) sums[r / kLanes] += load(column + r) * in[columns[k]];
    }
#pragma GCC unroll 16
    for (int r = 0; r < kHeld; r += kLanes) store(out + first + r, sums[r / kLanes]);
  }
}

// out = scale * (down * in + far_down * (ahead two nodes below) * in): where a fall leads.
template <int Width>
HACT_INLINE void after_fall(BlockFactors& factors, int i, const double* in, const int* climbers,
                            int count, double scale, double* out) {
  const std::ptrdiff_t width = dense::width_of<Width>(factors);
  const Node<Width> node(factors, i), lowest(factors, std::max(i - 2, 0));
  multiply_listed<Width>(factors, lowest.ahead, in, climbers, count, out);
#pragma GCC unroll 8
  for (int r = 0; r < width; r += kLanes) {
    const Lanes far = load(node.far_down + r) * load(out + r);
    store(out + r, (load(node.down + r) * load(in + r) + far) * scale);
  }
}

template <int Width>
HACT_TARGET void factor(const JumpSystem& system, BlockFactors& factors) {
  const std::ptrdiff_t width = dense::width_of<Width>(factors);
  const int states = factors.states;
  std::fill(factors.scratch.begin(), factors.scratch.end(), 0.0);
  double* leak = factors.scratch.data();
  double* exit = leak + width;
  double* spare = exit + width;
  double* lost1 = spare + width;
  double* lost2 = lost1 + width;
  double* climb = lost2 + width;
  // The states in which households arrive from below, at this node and at the two before it.
  int* climbers[3] = {factors.lists.data(), factors.lists.data() + states,
                      factors.lists.data() + std::ptrdiff_t{2} * states};
  int counts[3] = {0, 0, 0};

  for (int i = 0; i < factors.nodes; ++i) {
    const Node<Width> node(factors, i), below(factors, std::max(i - 1, 0));
    const Node<Width> lowest(factors, std::max(i - 2, 0));
    std::rotate(climbers, climbers + 2, climbers + 3);
    std::rotate(counts, counts + 2, counts + 3);
    counts[0] = 0;
    for (int r = 0; r < width; r += kLanes) {
      store(node.down + r, dense::states_at(system.down, i, r));
      store(node.far_down + r, dense::states_at(system.far_down, i, r));
      store(node.far_up + r, dense::states_at(system.far_up, i, r));
    }
    for (int j = 0; j < states; ++j) {
      const bool leaps = i > 0 && below.far_up[j] != 0.0;
      if (system.up(i, j) != 0.0 || node.far_up[j] != 0.0 || leaps) climbers[0][counts[0]++] = j;
    }

    after_fall<Width>(factors, i, lost1, climbers[2], counts[2], 1.0, leak);
    add_products(width, node.far_down, lost2, leak);
    for (int r = 0; r < width; r += kLanes) {
      store(leak + r, load(leak + r) + dense::states_at(system.slack, i, r));
      store(exit + r, load(leak + r) + load(node.far_up + r));
    }
    for (int k = 0; k < counts[0]; ++k) {
      const int c = climbers[0][k];
      double* column = climb + c * width;
      if (i == 0) {
        std::fill_n(column, width, 0.0);
      } else {
        after_fall<Width>(factors, i, below.inverse + c * width, climbers[2], counts[2],
                          below.far_up[c], column);
      }
      const Lanes up = splat(system.up(i, c));
      for (int r = 0; r < width; r += kLanes) {
        store(column + r, load(column + r) + select(dense::is_state(c, r), up, Lanes{}));
        store(exit + r, load(exit + r) + load(column + r));
      }
    }

    // A fall and a later return count as one switch of state.
    const int entries = width * 2 * states;
    for (int r = 0; r < entries; r += kLanes) store(node.inverse + r, Lanes{});
    for (int k = 0; k < counts[1]; ++k) {
      const int c = climbers[1][k];
      double* column = node.inverse + c * width;
      after_fall<Width>(factors, i, below.ahead + c * width, climbers[2], counts[2], 1.0, column);
      const double leap = i >= 2 ? lowest.far_up[c] : 0.0;
      for (int r = 0; leap != 0.0 && r < width; r += kLanes) {
        const Lanes back = load(node.far_down + r) * load(lowest.inverse + c * width + r) * leap;
        store(column + r, load(column + r) + back);
      }
    }
    dense::add_switching(system, i, width, node.inverse);
    dense::invert<Width>(factors, node.inverse, exit, spare);

    for (int k = 0; k < counts[0]; ++k) {
      const std::ptrdiff_t column = climbers[0][k] * width;
      dense::multiply<Width, false>(factors, node.inverse, climb + column, node.ahead + column);
    }
    std::swap(lost1, lost2);
    dense::multiply<Width, false>(factors, node.inverse, leak, lost1);
  }
}

template <int Width>
HACT_TARGET void solve(BlockFactors& factors, Field& x) {
  const std::ptrdiff_t width = dense::width_of<Width>(factors);
  std::fill(factors.scratch.begin(), factors.scratch.end(), 0.0);
  double* in = factors.scratch.data();
  double* out = in + width;
  double* near = out + width;
  double* far = near + width;
  for (int i = 0; i < factors.nodes; ++i) {
    const Node<Width> node(factors, i);
    if (i >= 2)
      dense::multiply<Width, false>(factors, Node<Width>(factors, i - 2).ahead, near, out);
    for (int r = 0; r < width; r += kLanes) {
      const Lanes fallen = load(node.down + r) * load(near + r) +
                           load(node.far_down + r) * (load(far + r) + load(out + r));
      store(in + r, dense::states_at(x, i, r) + fallen);
    }
    std::swap(near, far);
    dense::multiply<Width, false>(factors, node.inverse, in, near);
    for (int r = 0; r < width; r += kLanes) dense::set_states(x, i, r, load(near + r));
  }
  std::fill_n(in, 4 * width, 0.0);
  for (int i = factors.nodes - 1; i >= 0; --i) {
    const Node<Width> node(factors, i);
    for (int r = 0; r < width; r += kLanes) store(in + r, load(node.far_up + r) * load(far + r));
    dense::multiply<Width, false>(factors, node.inverse, in, out);
    dense::multiply<Width, false>(factors, node.ahead, near, far);
    for (int r = 0; r < width; r += kLanes) {
      store(far + r, load(far + r) + (dense::states_at(x, i, r) + load(out + r)));
      dense::set_states(x, i, r, load(far + r));
    }
    std::swap(near, far);
  }
}

template <int Width>
HACT_TARGET void solve_transposed(BlockFactors& factors, Field& x) {
  const std::ptrdiff_t width = dense::width_of<Width>(factors);
  std::fill(factors.scratch.begin(), factors.scratch.end(), 0.0);
  // `here` and `later` hold what has been sent on to this node and to the next.
  double* in = factors.scratch.data();
  double* out = in + width;
  double* here = out + width;
  double* later = here + width;
  for (int i = 0; i < factors.nodes; ++i) {
    const Node<Width> node(factors, i);
    for (int r = 0; r < width; r += kLanes) {
      store(in + r, dense::states_at(x, i, r) + load(here + r));
      dense::set_states(x, i, r, load(in + r));
    }
    dense::multiply<Width, true>(factors, node.ahead, in, here);
    dense::multiply<Width, true>(factors, node.inverse, in, out);
    for (int r = 0; r < width; r += kLanes) {
      store(here + r, load(here + r) + load(later + r));
      store(later + r, load(node.far_up + r) * load(out + r));
    }
  }
  std::fill_n(here, 2 * width, 0.0);
  for (int i = factors.nodes - 1; i >= 0; --i) {
    const Node<Width> node(factors, i);
    for (int r = 0; r < width; r += kLanes)
      store(in + r, dense::states_at(x, i, r) + load(here + r));
    dense::multiply<Width, true>(factors, node.inverse, in, out);
    for (int r = 0; r < width; r += kLanes) {
      dense::set_states(x, i, r, load(out + r));
      store(here + r, load(later + r) + load(node.down + r) * load(out + r));
      store(later + r, load(node.far_down + r) * load(out + r));
    }
    if (i < 2) continue;
    dense::multiply<Width, true>(factors, Node<Width>(factors, i - 2).ahead, later, out);
    for (int r = 0; r < width; r += kLanes) store(here + r, load(here + r) + load(out + r));
  }
}

template <int Width>
BlockKernels kernels() {
  return {factor<Width>, solve<Width>, solve_transposed<Width>, nullptr};
}

}  // namespace hact::HACT_KERNELS::wide_dense
