#include "core/math/block_solver.h"

#include "core/math/instruction_set.h"
#include "core/math/rows.h"

namespace hact {

// These are asked for in inner loops, so the choice is made once.
RowKernels row_kernels() {
  static const RowKernels kChosen = use_avx2() ? avx2::row_kernels() : portable::row_kernels();
  return kChosen;
}

BlockSolver::BlockSolver(int nodes, int states, int reach)
    : kernels_((use_avx2() ? avx2::block_kernels : portable::block_kernels)(states, reach == 2)) {
  factors_.states = states;
  factors_.width = states == 2 ? 2 : pad_to_lanes(states);
  factors_.wide = reach == 2;
  factors_.data = Buffer(nodes * factors_.node_size());
  factors_.scratch.resize(std::size_t{factors_.wide ? 5U + states : 4U} * factors_.width);
  if (factors_.wide) factors_.lists.resize(std::size_t{3} * states);
}

void BlockSolver::factor(const JumpSystem& system, int nodes) {
  factors_.nodes = nodes;
  kernels_.factor(system, factors_);
}

}  // namespace hact
