#pragma once

// The wide block solver for two states. wide_dense.h gives the algebra.

#include "core/math/block_solver.h"
#include "core/math/lanes.h"

namespace hact::HACT_KERNELS::wide_pair {

struct Two {
  double first = 0.0;
  double second = 0.0;
};

HACT_INLINE Two operator+(Two a, Two b) { return {a.first + b.first, a.second + b.second}; }
HACT_INLINE Two operator*(Two a, Two b) { return {a.first * b.first, a.second * b.second}; }
HACT_INLINE Two operator*(Two a, double b) { return {a.first * b, a.second * b}; }

// A 2 x 2 matrix, by columns.
struct Block {
  Two left;
  Two right;

  HACT_INLINE Two times(Two x) const { return left * x.first + right * x.second; }
  HACT_INLINE Block times(const Block& x) const { return {times(x.left), times(x.right)}; }
  HACT_INLINE Two transposed_times(Two x) const {
    return {left.first * x.first + left.second * x.second,
            right.first * x.first + right.second * x.second};
  }
};

struct Node {
  Block inverse;
  Block ahead;
  Two down;
  Two far_down;
  Two far_up;
};

HACT_INLINE Two read(const double* from) { return {from[0], from[1]}; }
HACT_INLINE Two read(const Field& field, int i) { return {field(i, 0), field(i, 1)}; }

HACT_INLINE Node read(const BlockFactors& factors, int i) {
  const double* at = factors.at(i);
  return {{read(at), read(at + 2)},
          {read(at + 4), read(at + 6)},
          read(at + 8),
          read(at + 10),
          read(at + 12)};
}

HACT_INLINE void write(const Node& node, double* to) {
  for (const Two part : {node.inverse.left, node.inverse.right, node.ahead.left, node.ahead.right,
                         node.down, node.far_down, node.far_up}) {
    *to++ = part.first;
    *to++ = part.second;
  }
}

HACT_INLINE void write(Two value, Field& field, int i) {
  field(i, 0) = value.first;
  field(i, 1) = value.second;
}

HACT_TARGET inline void factor(const JumpSystem& system, BlockFactors& factors) {
  const bool linked = !system.links.empty();
  // What the last two nodes hand on: their weights on the next two, and their leaks.
  Block ahead1, ahead2, beyond1, beyond2;
  Two lost1, lost2;
  for (int i = 0; i < factors.nodes; ++i) {
    const Two down = read(system.down, i), far_down = read(system.far_down, i);
    const Two up = read(system.up, i), far_up = read(system.far_up, i);
    const Block fall{far_down * ahead2.left + Two{down.first, 0.0},
                     far_down * ahead2.right + Two{0.0, down.second}};
    const Block returns = fall.times(ahead1);
    const Two switching = linked ? read(system.switching, i) : Two{};
    const double to1 = switching.first + far_down.first * beyond2.right.first + returns.right.first;
    const double to0 =
        switching.second + far_down.second * beyond2.left.second + returns.left.second;
    Block climb = fall.times(beyond1);
    climb.left.first += up.first;
    climb.right.second += up.second;
    const Two leak = read(system.slack, i) + far_down * lost2 + fall.times(lost1);
    const Two exit = leak + far_up + climb.left + climb.right;

    const double pivot0 = exit.first + to1, pivot1 = exit.second + to0;
    const double scale = 1.0 / (exit.first * pivot1 + exit.second * to1);
    const Block inverse{Two{pivot1, to0} * scale, Two{to1, pivot0} * scale};
    ahead2 = ahead1;
    beyond2 = beyond1;
    lost2 = lost1;
    ahead1 = inverse.times(climb);
    beyond1 = {inverse.left * far_up.first, inverse.right * far_up.second};
    lost1 = inverse.times(leak);
    write({inverse, ahead1, down, far_down, far_up}, factors.at(i));
  }
}

HACT_TARGET inline void solve(BlockFactors& factors, Field& x) {
  Two near, far;
  for (int i = 0; i < factors.nodes; ++i) {
    const Node node = read(factors, i);
    if (i >= 2) far = far + read(factors, i - 2).ahead.times(near);
    const Two next = node.inverse.times(read(x, i) + node.down * near + node.far_down * far);
    write(next, x, i);
    far = near;
    near = next;
  }
  near = far = {};
  for (int i = factors.nodes - 1; i >= 0; --i) {
    const Node node = read(factors, i);
    const Two next = read(x, i) + node.inverse.times(node.far_up * far) + node.ahead.times(near);
    write(next, x, i);
    far = near;
    near = next;
  }
}

HACT_TARGET inline void solve_transposed(BlockFactors& factors, Field& x) {
  // What has been sent on to this node and to the next.
  Two here, later;
  for (int i = 0; i < factors.nodes; ++i) {
    const Node node = read(factors, i);
    const Two arrived = read(x, i) + here;
    write(arrived, x, i);
    here = later + node.ahead.transposed_times(arrived);
    later = node.far_up * node.inverse.transposed_times(arrived);
  }
  here = later = {};
  for (int i = factors.nodes - 1; i >= 0; --i) {
    const Node node = read(factors, i);
    const Two held = node.inverse.transposed_times(read(x, i) + here);
    write(held, x, i);
    here = later + node.down * held;
    later = node.far_down * held;
    if (i >= 2) here = here + read(factors, i - 2).ahead.transposed_times(later);
  }
}

}  // namespace hact::HACT_KERNELS::wide_pair
