#include "core/estimation/cholesky.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/math/rows.h"

namespace hact::cholesky {

bool factor(Table& matrix, const Series& variances, Pacer& pacer) {
  const RowKernels kernels = row_kernels();
  Field done(matrix.columns(), 1);
  Series products(matrix.rows());
  for (int k = 0; k < matrix.rows(); ++k) {
    std::copy_n(matrix.row(k), k, done.row(0));
    const Rows rest = matrix.block(k, matrix.rows() - k, 0, k);
    kernels.inner_products(rest, done.row(0), products.data());
    const double pivot = matrix(k, k) - products[0];
    if (!(pivot > kNoSurprise * variances[k])) return false;
    const double inverse = 1.0 / std::sqrt(pivot);
    for (int row = k; row < matrix.rows(); ++row)
      matrix(k, row) = (matrix(k, row) - products[row - k]) * inverse;
    pacer.count((k + 1.0) * rest.count);
  }
  return true;
}

std::optional<Table> root_of(const Sample& sample, const std::vector<Cell>& cells, Pacer& pacer) {
  const int count = static_cast<int>(cells.size());
  Table matrix(count, count, pacer);
  Series variances(count);
  for (int row = 0; row < count; ++row) {
    for (int k = 0; k <= row; ++k) matrix(k, row) = sample.covariance(cells[row], cells[k]);
    variances[row] = matrix(row, row);
    pacer.count(row);
  }
  if (!factor(matrix, variances, pacer)) return std::nullopt;
  return matrix;
}

void solve_lower(const Table& root, double* x) {
  for (int row = 0; row < root.rows(); ++row) {
    for (int k = 0; k < row; ++k) x[row] -= root(k, row) * x[k];
    x[row] /= root(row, row);
  }
}

void solve_both(const Table& root, double* x) {
  solve_lower(root, x);
  for (int k = root.rows() - 1; k >= 0; --k) {
    for (int row = k + 1; row < root.rows(); ++row) x[k] -= root(k, row) * x[row];
    x[k] /= root(k, k);
  }
}

double log_peak(const Table& root) {
  double sum = 0.0;
  for (int k = 0; k < root.rows(); ++k) sum -= std::log(root(k, k)) + 0.5 * kLogTwoPi;
  return sum;
}

double sum_of_squares(const double* x, int count) {
  return std::inner_product(x, x + count, x, 0.0);
}

}  // namespace hact::cholesky
