#include "core/math/row_solver.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/math/rows.h"

namespace hact {

RowSolver::RowSolver(const Square& matrix)
    : factors_(matrix.size, matrix.size), scales_(matrix.size, 1e-300), order_(matrix.size) {
  const int size = matrix.size;
  const RowKernels kernels = row_kernels();
  std::vector<int> ends(size);  // Each row is zero from here on.
  for (int column = 0; column < size; ++column) {
    for (int row = 0; row < size; ++row) {
      if (matrix(row, column) == 0.0) continue;
      factors_(column, row) = matrix(row, column);
      scales_[row] = std::max(scales_[row], std::abs(matrix(row, column)));
      ends[row] = column + 1;
    }
  }
  for (int row = 0; row < size; ++row) kernels.scale(1.0 / scales_[row], size, factors_.row(row));
  std::iota(order_.begin(), order_.end(), 0);

  for (int k = 0; k < size; ++k) {
    const auto smaller = [&](int a, int b) {
      return std::abs(factors_(k, a)) < std::abs(factors_(k, b));
    };
    std::iter_swap(order_.begin() + k, std::max_element(order_.begin() + k, order_.end(), smaller));
    const int pivot = order_[k];
    const Rows rest{factors_.row(pivot) + k + 1, 0, 1, std::max(ends[pivot] - k - 1, 0)};
    for (int below = k + 1; below < size; ++below) {
      const int row = order_[below];
      double& multiplier = factors_(k, row);
      if (multiplier == 0.0) continue;
      multiplier /= -factors_(k, pivot);
      kernels.add_combination(rest, &multiplier, factors_.row(row) + k + 1);
      ends[row] = std::max(ends[row], ends[pivot]);
    }
  }
}

std::vector<double> RowSolver::solve(const std::vector<double>& right) const {
  const int size = factors_.rows();
  std::vector<double> x(size);
  for (int k = 0; k < size; ++k) {
    const double* row = factors_.row(order_[k]);
    x[k] = std::transform_reduce(row, row + k, x.begin(), right[order_[k]] / scales_[order_[k]]);
  }
  for (int k = size - 1; k >= 0; --k) {
    const double* row = factors_.row(order_[k]);
    x[k] = (x[k] - std::transform_reduce(row + k + 1, row + size, x.begin() + k + 1, 0.0)) / row[k];
  }
  return x;
}

}  // namespace hact
