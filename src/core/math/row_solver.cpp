#include "core/math/row_solver.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/math/dense.h"
#include "core/math/rows.h"

namespace hact {
namespace {

// So many columns are eliminated before the rest of the matrix is brought up to date.
constexpr int kPanel = 4 * kMaxLanes;

// Partial pivoting can grow exponentially when it sweeps through the dates of a boundary-value
// problem in order (Wright, 1993). So columns are taken in strides of the golden ratio.
std::vector<int> scattered(int size) {
  int stride = static_cast<int>(0.618 * size) + 1;
  while (std::gcd(stride, size) > 1 && size > 0) ++stride;
  std::vector<int> places(size);
  for (int k = 1; k < size; ++k) places[k] = (places[k - 1] + stride) % size;
  return places;
}

}  // namespace

RowSolver::RowSolver(Field matrix, const Poll& poll)
    : factors_(std::move(matrix)), order_(factors_.rows()), columns_(scattered(factors_.rows())) {
  const int size = factors_.rows();
  const RowKernels kernels = row_kernels();
  std::iota(order_.begin(), order_.end(), 0);
  for (int row = 0; row < size; ++row) {
    const std::vector<double> given(factors_.row(row), factors_.row(row) + size);
    scales_.push_back(1.0 / largest_size(given));
    for (int k = 0; k < size; ++k) factors_(k, row) = scales_.back() * given[columns_[k]];
  }
  for (int first = 0; first < size; first += kPanel) {
    poll();
    const int end = std::min(first + kPanel, size);
    factor_panel(first, end);
    for (int row = first + 1; row < size && end < size; ++row) {
      const Rows pivots{factors_.row(first) + end, factors_.stride(), std::min(row, end) - first,
                        size - end};
      kernels.add_combination(pivots, factors_.row(row) + first, factors_.row(row) + end);
    }
  }
}

void RowSolver::factor_panel(int first, int end) {
  const int size = factors_.rows();
  for (int k = first; k < end; ++k) {
    int pivot = k;
    for (int row = k + 1; row < size; ++row) {
      if (std::abs(factors_(k, row)) > std::abs(factors_(k, pivot))) pivot = row;
    }
    if (pivot != k) std::swap_ranges(factors_.row(k), factors_.row(k) + size, factors_.row(pivot));
    std::swap(order_[k], order_[pivot]);
    const double* source = factors_.row(k);
    const double inverse = -1.0 / source[k];
    for (int row = k + 1; row < size; ++row) {
      double* target = factors_.row(row);
      const double multiplier = target[k] *= inverse;
      for (int c = k + 1; c < end; ++c) target[c] += multiplier * source[c];
    }
  }
}

std::vector<double> RowSolver::solve(const std::vector<double>& right) const {
  const int size = factors_.rows();
  std::vector<double> x(size);
  const auto product = [&](int row, int from, int to) {
    const double* entries = factors_.row(row);
    return std::transform_reduce(entries + from, entries + to, x.data() + from, 0.0);
  };
  for (int k = 0; k < size; ++k) x[k] = right[order_[k]] * scales_[order_[k]] + product(k, 0, k);
  for (int k = size - 1; k >= 0; --k) x[k] = (x[k] - product(k, k + 1, size)) / factors_(k, k);
  std::vector<double> solution(size);
  for (int k = 0; k < size; ++k) solution[columns_[k]] = x[k];
  return solution;
}

}  // namespace hact
