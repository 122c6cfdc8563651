#include "core/math/row_solver.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "core/math/rows.h"

namespace hact {
namespace {

// A pivot may be this share of the largest in its column, if its row is shorter.
constexpr double kPivotThreshold = 0.1;

}  // namespace

RowSolver::RowSolver(Field matrix) : factors_(std::move(matrix)) {
  const int size = factors_.rows();
  const RowKernels kernels = row_kernels();
  measure_rows();
  std::vector<int> waiting(size), active;
  std::iota(waiting.begin(), waiting.end(), 0);
  std::stable_sort(waiting.begin(), waiting.end(),
                   [&](int a, int b) { return starts_[a] > starts_[b]; });

  for (int k = 0; k < size; ++k) {
    for (; !waiting.empty() && starts_[waiting.back()] <= k; waiting.pop_back())
      active.push_back(waiting.back());
    if (active.empty()) return;
    const int pivot = choose_pivot(k, active);
    order_.push_back(pivot);
    active.erase(std::find(active.begin(), active.end(), pivot));
    const Rows rest{factors_.row(pivot) + k + 1, 0, 1, std::max(ends_[pivot] - k - 1, 0)};
    const double inverse = -1.0 / factors_(k, pivot);
    for (const int row : active) {
      double& multiplier = factors_(k, row);
      if (multiplier == 0.0) continue;
      multiplier *= inverse;
      kernels.add_combination(rest, &multiplier, factors_.row(row) + k + 1);
      ends_[row] = std::max(ends_[row], ends_[pivot]);
    }
  }
}

void RowSolver::measure_rows() {
  const int size = factors_.rows();
  for (int row = 0; row < size; ++row) {
    double* entries = factors_.row(row);
    int start = 0, end = size;
    while (end > 0 && entries[end - 1] == 0.0) --end;
    while (start < end && entries[start] == 0.0) ++start;
    double scale = 1e-300;
    for (int k = start; k < end; ++k) scale = std::max(scale, std::abs(entries[k]));
    row_kernels().scale(1.0 / scale, end - start, entries + start);
    starts_.push_back(start);
    ends_.push_back(end);
    scales_.push_back(scale);
  }
}

int RowSolver::choose_pivot(int column, const std::vector<int>& candidates) const {
  const auto size = [&](int row) { return std::abs(factors_(column, row)); };
  const int largest = *std::max_element(candidates.begin(), candidates.end(),
                                        [&](int a, int b) { return size(a) < size(b); });
  const auto is_short = [&](int row) {
    return 2 * (ends_[row] - column) < ends_[largest] - column;
  };
  int best = largest;
  double enough = kPivotThreshold * size(largest);
  for (const int row : candidates) {
    if (is_short(row) && size(row) > enough) best = row, enough = size(row);
  }
  return best;
}

std::vector<double> RowSolver::solve(const std::vector<double>& right) const {
  const int size = factors_.rows();
  std::vector<double> x(size, std::numeric_limits<double>::quiet_NaN());
  if (static_cast<int>(order_.size()) < size) return x;
  const auto product = [&](int row, int from, int to) {
    const double* entries = factors_.row(row);
    return from < to ? std::transform_reduce(entries + from, entries + to, &x[from], 0.0) : 0.0;
  };
  for (int k = 0; k < size; ++k) {
    const int row = order_[k];
    x[k] = right[row] / scales_[row] + product(row, starts_[row], k);
  }
  for (int k = size - 1; k >= 0; --k) {
    const int row = order_[k];
    x[k] = (x[k] - product(row, k + 1, ends_[row])) / factors_(k, row);
  }
  return x;
}

}  // namespace hact
