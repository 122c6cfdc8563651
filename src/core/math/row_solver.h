#pragma once

#include <vector>

#include "core/math/failure.h"
#include "core/math/field.h"

namespace hact {

// Blocked LU factorisation with partial pivoting, for large dense systems. It runs on the row
// kernels, which use vector instructions that a portable build of Eigen cannot.
class RowSolver {
 public:
  // Entry (column, row) of `matrix` is that of the system.
  RowSolver(Field matrix, const Poll& poll);
  std::vector<double> solve(const std::vector<double>& right) const;

 private:
  void factor_panel(int first, int end);

  Field factors_;               // The multipliers are negated.
  std::vector<double> scales_;  // Of the rows, so that pivots do not depend on their units
  std::vector<int> order_;      // Of the rows
  std::vector<int> columns_;
};

}  // namespace hact
