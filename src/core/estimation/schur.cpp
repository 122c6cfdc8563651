#include "core/estimation/schur.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/estimation/cholesky.h"
#include "core/math/rows.h"

namespace hact {
namespace {

// Reaches yearly series among weekly ones.
constexpr int kLongestStride = 60;

// A generator's entries are in standard deviations. Those whose squares sum to less than this are
// far below rounding, and would only lead on to slow denormal numbers.
constexpr double kNothingLeft = 1e-60;

double deviation_of(const Sample& sample, Cell cell) {
  return std::sqrt(sample.covariance(cell, cell));
}

// For each of `cells`, the place of the one `stride` periods before it, or -1 if it starts a run.
std::vector<int> predecessors(const Sample& sample, const std::vector<Cell>& cells, int stride) {
  std::vector<int> places(std::size_t{1} * sample.periods * sample.variables, -1), before;
  for (const Cell& cell : cells) {
    const int own = cell.variable * sample.periods + cell.period;
    places[own] = static_cast<int>(before.size());
    before.push_back(cell.period >= stride ? places[own - stride] : -1);
  }
  return before;
}

// The correlations of all `cells` with the surprises in the `starts`, which have a row each.
std::optional<Table> project_on(const Sample& sample, const std::vector<Cell>& starts,
                                const std::vector<Cell>& cells, Pacer& pacer) {
  const std::optional<Table> root = cholesky::root_of(sample, starts, pacer);
  if (!root) return std::nullopt;
  const RowKernels kernels = row_kernels();
  Table result(static_cast<int>(cells.size()), root->rows(), pacer);
  for (int k = 0; k < result.rows(); ++k) {
    for (int at = 0; at < result.columns(); ++at)
      result(at, k) = -sample.covariance(cells[at], starts[k]) / deviation_of(sample, cells[at]);
    kernels.add_combination(result.block(0, k, 0, result.columns()), root->row(k), result.row(k));
    kernels.scale(-1.0 / (*root)(k, k), result.columns(), result.row(k));
    pacer.count((k + 1.0) * result.columns());
  }
  return result;
}

// A Householder reflection of the rows, from column `at` on, that leaves that column in the first
// row alone. Returns its entry there.
double gather(Table& half, int at, Series& normal, Field& scratch, Pacer& pacer) {
  const int count = half.rows(), length = half.columns() - at;
  for (int k = 0; k < count; ++k) normal[k] = half(at, k);
  const double others = cholesky::sum_of_squares(normal.data() + 1, count - 1);
  if (others < kNothingLeft) return normal[0];
  const double size = std::copysign(std::sqrt(normal[0] * normal[0] + others), normal[0]);
  normal[0] += size;

  const RowKernels kernels = row_kernels();
  double* along = scratch.row(0) + at;
  std::fill_n(along, length, 0.0);
  kernels.add_combination(half.block(0, count, at, at + length), normal.data(), along);
  for (int k = 0; k < count; ++k) {
    const double weight = -normal[k] / (size * normal[0]);
    kernels.add_combination({along, 0, 1, length}, &weight, half.row(k) + at);
    pacer.count(2.0 * length);
  }
  return half(at, 0);
}

// The hyperbolic rotation that clears the first entry of `minus`, in the mixed form, which is
// stable.
void rotate(double ratio, int length, double* plus, double* minus) {
  if (ratio * ratio < kNothingLeft) return;
  const RowKernels kernels = row_kernels();
  const double weight = -ratio, shrink = std::sqrt((1.0 - ratio) * (1.0 + ratio));
  kernels.add_combination({minus, 0, 1, length}, &weight, plus);
  kernels.scale(1.0 / shrink, length, plus);
  kernels.scale(shrink, length, minus);
  kernels.add_combination({plus, 0, 1, length}, &weight, minus);
}

}  // namespace

Runs fewest_runs(const Sample& sample) {
  const std::vector<Cell> cells = sample.cells(true);
  Runs best{1, std::numeric_limits<int>::max()};
  for (int stride = 1; stride <= kLongestStride; ++stride) {
    int count = 0;
    for (auto cell = cells.begin(); cell != cells.end() && count < best.count; ++cell)
      count += sample.has(cell->period - stride, cell->variable) ? 0 : 1;
    if (count < best.count) best = {stride, count};
  }
  return best;
}

std::optional<double> schur_log_likelihood(const Sample& sample, int stride, Pacer& pacer) {
  const std::vector<Cell> cells = sample.cells(true);
  const std::vector<int> before = predecessors(sample, cells, stride);
  const int count = static_cast<int>(cells.size());
  std::vector<Cell> starts;
  for (int at = 0; at < count; ++at)
    if (before[at] < 0) starts.push_back(cells[at]);

  // The correlation matrix, less its shifted self, is plus' plus - minus' minus.
  std::optional<Table> projected = project_on(sample, starts, cells, pacer);
  if (!projected) return std::nullopt;
  Table& plus = *projected;
  Table minus(count, plus.rows(), pacer);
  Field surprises(count, 1), scratch(count, 1);
  for (int at = 0; at < count; ++at) {
    const Cell cell = cells[at];
    surprises(at, 0) = sample.value(cell.period, cell.variable) / deviation_of(sample, cell);
    for (int k = 0; k < minus.rows() && before[at] >= 0; ++k) minus(at, k) = plus(at, k);
    pacer.count(minus.rows());
  }

  Series normal(starts.size());
  double* column = plus.row(0);
  double sum = 0.0;
  for (int at = 0; at < count; ++at) {
    const double up = gather(plus, at, normal, scratch, pacer);
    const double down = gather(minus, at, normal, scratch, pacer);
    if (!((up - down) * (up + down) > cholesky::kNoSurprise)) return std::nullopt;
    rotate(down / up, count - at, column + at, minus.row(0) + at);

    // This is now a column of the Cholesky factor, up to its sign. It is used once, and shifted.
    const double weight = -surprises(at, 0) / column[at];
    sum -= std::log(std::abs(column[at]) * deviation_of(sample, cells[at])) +
           0.5 * (weight * weight + cholesky::kLogTwoPi);
    row_kernels().add_combination({column + at, 0, 1, count - at}, &weight, &surprises(at, 0));
    // A start reads the padding before the row, and a finished cell has left a zero.
    for (int later = count - 1; later > at; --later) column[later] = column[before[later]];
    column[at] = 0.0;
    pacer.count(count - at);
  }
  return sum;
}

}  // namespace hact
