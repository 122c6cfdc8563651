#pragma once

#include <vector>

#include "core/math/dense.h"
#include "core/math/field.h"

namespace hact {

// Gaussian elimination by rows that skips zeros. Along a path most conditions link only nearby
// dates, so its cost grows with the square of the number of unknowns, not with the cube.
class RowSolver {
 public:
  explicit RowSolver(const Square& matrix);
  std::vector<double> solve(const std::vector<double>& right) const;

 private:
  Field factors_;
  std::vector<double> scales_;  // Of the rows, so that pivots do not depend on their units
  std::vector<int> order_;
};

}  // namespace hact
