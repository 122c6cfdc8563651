#include "core/estimation/likelihood.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/math/rows.h"

namespace hact {
namespace {

constexpr double kLogTwoPi = 1.8378770664093453;

// An observation whose surprise has less than this share of its variance has none.
constexpr double kNoSurprise = 1e-12;

// Overwrites the rows of a covariance matrix with those of its Cholesky factor, which end at the
// diagonal. Returns false if a pivot is negligible beside its entry of `variances`.
bool factor(Field& matrix, const Series& variances) {
  const RowKernels kernels = row_kernels();
  Field done(matrix.nodes(), 1);
  Series products(matrix.rows());
  for (int k = 0; k < matrix.rows(); ++k) {
    std::copy_n(matrix.row(k), k, done.row(0));
    const Rows rest{matrix.row(k), matrix.stride(), matrix.rows() - k, k};
    kernels.inner_products(rest, done.row(0), products.data());
    const double pivot = matrix(k, k) - products[0];
    if (!(pivot > kNoSurprise * variances[k])) return false;
    const double inverse = 1.0 / std::sqrt(pivot);
    for (int row = k; row < matrix.rows(); ++row)
      matrix(k, row) = (matrix(k, row) - products[row - k]) * inverse;
  }
  return true;
}

void solve_lower(const Field& root, double* x) {
  for (int row = 0; row < root.rows(); ++row) {
    for (int k = 0; k < row; ++k) x[row] -= root(k, row) * x[k];
    x[row] /= root(row, row);
  }
}

void solve_both(const Field& root, double* x) {
  solve_lower(root, x);
  for (int k = root.rows() - 1; k >= 0; --k) {
    for (int row = k + 1; row < root.rows(); ++row) x[k] -= root(k, row) * x[row];
    x[k] /= root(k, k);
  }
}

// Uses up `x`.
double log_density(const Field& root, Series& x) {
  solve_lower(root, x.data());
  double sum = 0.0;
  for (int k = 0; k < root.rows(); ++k)
    sum -= std::log(root(k, k)) + 0.5 * (x[k] * x[k] + kLogTwoPi);
  return sum;
}

std::optional<double> with_gaps(const Sample& sample) {
  std::vector<std::pair<int, int>> seen;
  Series values, variances;
  for (int period = 0; period < sample.periods; ++period) {
    for (int variable = 0; variable < sample.variables; ++variable) {
      if (std::isnan(sample.value(period, variable))) continue;
      seen.emplace_back(period, variable);
      values.push_back(sample.value(period, variable));
      variances.push_back(sample.covariance(0, variable, variable));
    }
  }
  const int count = static_cast<int>(seen.size());
  Field matrix(count, count);
  for (int row = 0; row < count; ++row) {
    for (int k = 0; k <= row; ++k) {
      matrix(k, row) =
          sample.covariance(seen[row].first - seen[k].first, seen[row].second, seen[k].second);
    }
  }
  if (!factor(matrix, variances)) return std::nullopt;
  return log_density(matrix, values);
}

// Whittle's (1963) recursion for a block Toeplitz covariance. Each filter turns a window of
// periods, latest first, into the surprise in its latest or its earliest period.
std::optional<double> without_gaps(const Sample& sample) {
  const int n = sample.variables, periods = sample.periods, length = n * periods;
  const RowKernels kernels = row_kernels();
  // Both run backward in time, so that every window is a run of them.
  Field data(length, 1), lagged(length, n);
  for (int place = 0; place < length; ++place) {
    const int period = periods - 1 - place / n;
    data(place, 0) = sample.value(period, place % n);
    for (int other = 0; other < n; ++other)
      lagged(place, other) = sample.covariance(period, place % n, other);
  }
  // The backward filter ends at the last column, so it shifts without moving.
  Field forward(length, n), backward(length, n), before(length, n);
  Field ahead(n, n), behind(n, n), overlap(n, n), ahead_root(n, n), behind_root(n, n);
  Series variances(n), surprise(n), gain(n);
  for (int a = 0; a < n; ++a) {
    forward(a, a) = backward(length - n + a, a) = 1.0;
    variances[a] = sample.covariance(0, a, a);
    for (int b = 0; b < n; ++b) ahead(b, a) = behind(b, a) = sample.covariance(0, a, b);
  }

  double sum = 0.0;
  for (int period = 0;; ++period) {
    const int window = n * (period + 1), start = length - window;
    ahead_root = ahead;
    behind_root = behind;
    if (!factor(ahead_root, variances) || !factor(behind_root, variances)) return std::nullopt;
    const Rows filter{forward.row(0), forward.stride(), n, window};
    kernels.inner_products(filter, data.row(0) + start, surprise.data());
    sum += log_density(ahead_root, surprise);
    if (start == 0) return sum;

    // overlap(a, b) is the covariance of the surprises ahead in a and behind in b.
    for (int b = 0; b < n; ++b)
      kernels.inner_products(filter, lagged.row(b) + start - n, overlap.row(b));
    for (int a = 0; a < n; ++a) std::copy_n(forward.row(a), window, before.row(a));
    for (int a = 0; a < n; ++a) {
      for (int b = 0; b < n; ++b) gain[b] = -overlap(a, b);
      solve_both(behind_root, gain.data());
      kernels.add_combination({backward.row(0) + start, backward.stride(), n, window}, gain.data(),
                              forward.row(a) + n);
      ahead.each([&](int c, int b) { ahead(c, a) += gain[b] * overlap(c, b); });
    }
    for (int b = 0; b < n; ++b) {
      for (int a = 0; a < n; ++a) gain[a] = -overlap(a, b);
      solve_both(ahead_root, gain.data());
      kernels.add_combination({before.row(0), before.stride(), n, window}, gain.data(),
                              backward.row(b) + start - n);
      behind.each([&](int c, int a) { behind(c, b) += gain[a] * overlap(a, c); });
    }
  }
}

}  // namespace

std::optional<double> log_likelihood(const Sample& sample) {
  const double* end = sample.data + std::ptrdiff_t{sample.periods} * sample.variables;
  const bool has_gaps = std::any_of(sample.data, end, [](double x) { return std::isnan(x); });
  return has_gaps ? with_gaps(sample) : without_gaps(sample);
}

}  // namespace hact
