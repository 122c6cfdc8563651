#pragma once

#include <vector>

#include "core/math/block_solver.h"
#include "core/math/failure.h"

namespace hact {

// A JumpSystem for two assets: liquid nodes for each layer, and jumps between the layers. Fields on
// it have row state * layers + layer. It is solved by GMRES on sweeps up and down the layers, each
// of which solves its line exactly, so time and memory grow in proportion to the unknowns.
class TwoAssetSystem {
 public:
  TwoAssetSystem(int nodes, int layers, int states, const std::vector<Link>& links, int reach);

  void relink(const std::vector<Link>& links);

  // Factors the lines, whose slack must include the rates of leaving their layer. A positive `lag`
  // in it is made up for from the last iterate, which keeps lines regular where the whole is not.
  void factor(double lag = 0.0);

  // Both improve `x`, as find_fixed_point() does.
  bool solve(const Field& right, Field& x, double reduction, double enough, const Poll& poll);
  bool solve_transposed(const Field& right, Field& x, double reduction, double enough,
                        const Poll& poll);

  std::vector<JumpSystem> lines;
  Field up;  // To the next layer
  Field down;
  Field far_up;  // To the second one on; empty with a reach of 1
  Field far_down;

 private:
  template <bool Transposed>
  void relax(int layer, const Field* right, double* x);
  template <bool Transposed>
  bool iterate(const Field& right, Field& x, double reduction, double enough, const Poll& poll);

  std::vector<BlockSolver> solvers_;
  Field work_;
  double lag_ = 0.0;
};

}  // namespace hact
