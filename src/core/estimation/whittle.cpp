#include "core/estimation/whittle.h"

#include <algorithm>

#include "core/estimation/cholesky.h"
#include "core/math/rows.h"

namespace hact {
namespace {

// Standardised surprises, in the order of time.
struct Surprises {
  Field of_data;   // With zeros in the holes
  Table of_holes;  // A row for each: what a unit there would add
  double log_peak = 0.0;
};

// Each filter turns a window of periods, latest first, into the surprise in its latest or its
// earliest period.
std::optional<Surprises> whiten(const Sample& sample, const std::vector<Cell>& holes,
                                Pacer& pacer) {
  const int n = sample.variables, periods = sample.periods, length = n * periods;
  const RowKernels kernels = row_kernels();
  // Both run backward in time, so that every window is a run of them.
  Field data(length, 1), lagged(length, n);
  for (int place = 0; place < length; ++place) {
    const int period = periods - 1 - place / n;
    if (sample.has(period, place % n)) data(place, 0) = sample.value(period, place % n);
    for (int other = 0; other < n; ++other)
      lagged(place, other) = sample.covariance(period, place % n, other);
    pacer.count(n);
  }
  // The backward filter ends at the last column, so it shifts without moving.
  Table forward(length, n, pacer), backward(length, n, pacer), before(length, n, pacer);
  Field overlap(n, n);
  Table ahead(n, n, pacer), behind = ahead, ahead_root = ahead, behind_root = ahead;
  Series variances(n), gain(n);
  for (int a = 0; a < n; ++a) {
    forward(a, a) = backward(length - n + a, a) = 1.0;
    variances[a] = sample.covariance(0, a, a);
    for (int b = 0; b < n; ++b) ahead(b, a) = behind(b, a) = sample.covariance(0, a, b);
  }

  Surprises found{Field(length, 1), Table(length, static_cast<int>(holes.size()), pacer)};
  for (int period = 0;; ++period) {
    const int window = n * (period + 1), start = length - window, now = window - n;
    const double each_series = 1.0 * n * window;
    ahead_root = ahead;
    behind_root = behind;
    if (!cholesky::factor(ahead_root, variances, pacer) ||
        !cholesky::factor(behind_root, variances, pacer))
      return std::nullopt;
    const Rows filter = forward.block(0, n, 0, window);
    kernels.inner_products(filter, data.row(0) + start, &found.of_data(now, 0));
    cholesky::solve_lower(ahead_root, &found.of_data(now, 0));
    found.log_peak += cholesky::log_peak(ahead_root);
    // A unit in one cell picks out the filter's own coefficients.
    for (int k = 0; k < found.of_holes.rows() && holes[k].period <= period; ++k) {
      const int place = n * (period - holes[k].period) + holes[k].variable;
      for (int a = 0; a < n; ++a) found.of_holes(now + a, k) = forward(place, a);
      cholesky::solve_lower(ahead_root, &found.of_holes(now, k));
      pacer.count(1.0 * n * n);
    }
    if (start == 0) return found;

    // overlap(a, b) is the covariance of the surprises ahead in a and behind in b.
    for (int b = 0; b < n; ++b) {
      kernels.inner_products(filter, lagged.row(b) + start - n, overlap.row(b));
      pacer.count(each_series);
    }
    for (int a = 0; a < n; ++a) std::copy_n(forward.row(a), window, before.row(a));
    for (int a = 0; a < n; ++a) {
      for (int b = 0; b < n; ++b) gain[b] = -overlap(a, b);
      cholesky::solve_both(behind_root, gain.data());
      kernels.add_combination(backward.block(0, n, start, length), gain.data(), forward.row(a) + n);
      overlap.each([&](int c, int b) { ahead(c, a) += gain[b] * overlap(c, b); });
      pacer.count(each_series);
    }
    for (int b = 0; b < n; ++b) {
      for (int a = 0; a < n; ++a) gain[a] = -overlap(a, b);
      cholesky::solve_both(ahead_root, gain.data());
      kernels.add_combination(before.block(0, n, 0, window), gain.data(),
                              backward.row(b) + start - n);
      overlap.each([&](int c, int a) { behind(c, b) += gain[a] * overlap(a, c); });
      pacer.count(each_series);
    }
  }
}

// Least squares puts the likeliest values in the holes, and the Gaussian integral over them divides
// by their own density there. Residuals are formed anew: a difference of sums of squares would lose
// the digits of a smooth series, in which a zero is a huge surprise.
bool integrate_out(const std::vector<Cell>& holes, int variables, Surprises& found, Pacer& pacer) {
  const RowKernels kernels = row_kernels();
  const Table& units = found.of_holes;
  const int count = units.rows(), length = units.columns();
  Table precision(count, count, pacer);
  Series diagonal(count), fill(count);
  for (int k = 0; k < count; ++k) {
    const int first = variables * holes[k].period;
    const Rows earlier = units.block(0, k + 1, first, length);
    kernels.inner_products(earlier, units.row(k) + first, precision.row(k));
    diagonal[k] = precision(k, k);
    pacer.count(1.0 * earlier.count * earlier.length);
  }
  if (!cholesky::factor(precision, diagonal, pacer)) return false;
  kernels.inner_products(units.block(0, count, 0, length), found.of_data.row(0), fill.data());
  cholesky::solve_both(precision, fill.data());
  for (int k = 0; k < count; ++k) {
    const double weight = -fill[k];
    kernels.add_combination(units.block(k, 1, 0, length), &weight, found.of_data.row(0));
    found.log_peak += 0.5 * cholesky::kLogTwoPi - std::log(precision(k, k));
    pacer.count(length);
  }
  return true;
}

}  // namespace

std::optional<double> whittle_log_likelihood(const Sample& sample, Pacer& pacer) {
  const std::vector<Cell> holes = sample.cells(false);
  std::optional<Surprises> found = whiten(sample, holes, pacer);
  if (!found || !integrate_out(holes, sample.variables, *found, pacer)) return std::nullopt;
  const Field& residuals = found->of_data;
  return found->log_peak - 0.5 * cholesky::sum_of_squares(residuals.row(0), residuals.nodes());
}

}  // namespace hact
