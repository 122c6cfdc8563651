#pragma once

#include <vector>

#include "core/math/field.h"

namespace hact {

// Gaussian elimination by rows that skips zeros. Along a path most conditions link only nearby
// dates, so its cost grows with the square of the number of unknowns, not with the cube.
class RowSolver {
 public:
  // Entry (column, row) of `matrix` is that of the system.
  explicit RowSolver(Field matrix);
  std::vector<double> solve(const std::vector<double>& right) const;

 private:
  void measure_rows();
  int choose_pivot(int column, const std::vector<int>& candidates) const;

  Field factors_;
  std::vector<double> scales_;  // Of the rows, so that pivots do not depend on their units
  std::vector<int> starts_;     // Each row is zero before its start, and from its end on.
  std::vector<int> ends_;
  std::vector<int> order_;
};

}  // namespace hact
