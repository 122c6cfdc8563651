#pragma once

#include <cstddef>
#include <vector>

#include "core/math/jump_system.h"

namespace hact {

// Per node: the inverse of its reduced block by columns, then its up rates, then its down rates,
// each `width` numbers long. For a wide system, see wide_dense::Node.
struct BlockFactors {
  int nodes = 0;
  int states = 0;
  int width = 0;
  bool wide = false;
  Buffer data;
  std::vector<double> scratch;
  std::vector<int> lists;

  std::ptrdiff_t node_size() const {
    return static_cast<std::ptrdiff_t>(wide ? 2 * states + 3 : states + 2) * width;
  }
  double* at(int node) { return data.data() + node * node_size(); }
  const double* at(int node) const { return data.data() + node * node_size(); }
};

struct BlockKernels {
  void (*factor)(const JumpSystem&, BlockFactors&);
  void (*solve)(BlockFactors&, Field&);
  void (*solve_transposed)(BlockFactors&, Field&);
  void (*spread)(BlockFactors&, int, Field&);
};

namespace portable {
BlockKernels block_kernels(int states, bool wide);
void elementary(double x, double* exp_expm1_log);
}  // namespace portable
namespace avx2 {
BlockKernels block_kernels(int states, bool wide);
void elementary(double x, double* exp_expm1_log);
}  // namespace avx2

// Block elimination from the first node up. Each pivot is a sum of rates, as in the
// Grassmann-Taksar-Heyman algorithm, so tiny rates keep their digits beside huge ones and, where
// no rate is negative, a nonnegative right side gives a nonnegative solution.
class BlockSolver {
 public:
  BlockSolver(int nodes, int states, int reach = 1);

  // Factors the rows of the first `nodes` nodes. Solves stay valid when `system` changes later.
  void factor(const JumpSystem& system, int nodes);
  void factor(const JumpSystem& system) { factor(system, system.up.nodes()); }
  bool factored() const { return factors_.nodes > 0; }

  // Both overwrite the right side with the solution.
  void solve(Field& x) { kernels_.solve(factors_, x); }
  void solve_transposed(Field& x) { kernels_.solve_transposed(factors_, x); }

  // Turns the flow into `node` from above, held in `mass` at that node, into the mass it sustains.
  // This and sojourn() need a reach of 1.
  void spread(int node, Field& mass) { kernels_.spread(factors_, node, mass); }

  // By starting state: the expected time at `node` in state `to`, before the chain first moves
  // above.
  const double* sojourn(int node, int to) const {
    return factors_.at(node) + static_cast<std::ptrdiff_t>(to) * factors_.width;
  }

 private:
  BlockKernels kernels_;
  BlockFactors factors_;
};

}  // namespace hact
