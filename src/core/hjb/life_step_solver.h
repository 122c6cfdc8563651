#pragma once

#include <vector>

#include "core/math/jump_system.h"

namespace hact {

// Solves the system of an implicit step in age one state at a time, by Gauss-Seidel sweeps over the
// even and the odd states. Few households switch within a step and retirees never do, so a few
// sweeps cost far less than BlockSolver, whose work grows with the cube of the states.
class LifeStepSolver {
 public:
  // Whether sweeps are the cheaper way to this relative `accuracy`, where households leave a state
  // at up to the rate `switching` and the step has the rate `slack`.
  static bool pays(const JumpSystem& system, double switching, double slack, double accuracy);

  // The system must be wide, and stay as it is while it is solved.
  void factor(const JumpSystem& system);

  // Both overwrite the right side with the solution, or leave it and return false if sweeps do not
  // reach the relative `accuracy` at the cost of a direct solve.
  bool solve(Field& x, double accuracy) { return iterate<false>(x, accuracy); }
  bool solve_transposed(Field& x, double accuracy) { return iterate<true>(x, accuracy); }

 private:
  // With the nodes below eliminated, and over the pivot: the rates to the two nodes on each side.
  struct Pivot {
    double inverse, down, far_down, up, far_up;
  };

  template <bool Transposed>
  bool iterate(Field& x, double accuracy);
  template <bool Transposed>
  void add_switches(int parity);
  template <bool Transposed>
  void solve_states(int first, int every, Field& x) const;

  const JumpSystem* system_ = nullptr;
  std::vector<Pivot> pivots_;  // By node and then by state, with two empty nodes at each end
  Field iterate_;
  Field work_;
};

}  // namespace hact
