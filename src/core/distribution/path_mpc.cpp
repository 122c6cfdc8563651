#include "core/distribution/path_mpc.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/math/dense.h"
#include "core/math/rows.h"

namespace hact {
namespace {

// The implicit step is this many times shorter than the time that its Krylov space spans.
constexpr double kStepsInSpan = 12.0;
constexpr int kMostVectors = 24;  // Time is cut into pieces rather than hold more.
constexpr int kMostPieces = 1 << 11;
constexpr int kVectorsPerCheck = 2;
constexpr double kNothingNew = 1e-12;  // A vector that adds only this share to the space ends it.

// Vectors hold slopes in wealth, since it is in those that the answer must be near. The first node
// holds the level, over the span of the grid.
class SlopeBasis {
 public:
  explicit SlopeBasis(const Model& model)
      : widths_(model.nodes(), model.wealth.back() - model.wealth.front()),
        work_(model.field()),
        length_(static_cast<int>(work_.stride() * work_.rows())),
        vectors_(std::size_t{kMostVectors + 1} * length_) {
    for (int i = 1; i < model.nodes(); ++i) widths_[i] = model.wealth[i] - model.wealth[i - 1];
    for (const double width : widths_) inverse_widths_.push_back(1.0 / width);
  }

  // Makes `levels` vector `k`, orthonormal to those before. Returns its coordinates in all of them.
  Series set(int k, const Field& levels) {
    // A trial that overflowed leaves NaN in the padding, which counts in inner products.
    work_.fill(0.0);
    for (int j = 0; j < levels.rows(); ++j) {
      const double* level = levels.row(j);
      double* slope = work_.row(j);
      slope[0] = level[0] * inverse_widths_[0];
      for (int i = 1; i < levels.nodes(); ++i)
        slope[i] = (level[i] - level[i - 1]) * inverse_widths_[i];
    }
    double* own = vectors_.data() + std::ptrdiff_t{k} * length_;
    std::copy_n(work_.row(0), length_, own);
    Series coordinates(k + 1), parts(k + 1);
    // Each vector is nearly the one before, so one pass would leave them far from orthogonal.
    for (int pass = 0; pass < 2 && k > 0; ++pass) {
      kernels_.inner_products(first(k), own, parts.data());
      for (int row = 0; row < k; ++row) coordinates[row] += std::exchange(parts[row], -parts[row]);
      kernels_.add_combination(first(k), parts.data(), own);
    }
    kernels_.inner_products({own, 0, 1, length_}, own, &coordinates[k]);
    coordinates[k] = std::sqrt(coordinates[k]);
    if (coordinates[k] > 0.0) kernels_.scale(1.0 / coordinates[k], length_, own);
    return coordinates;
  }

  // Adds to `levels` a combination of the vectors from `k` on.
  void add(int k, const Series& weights, Field& levels) {
    work_.fill(0.0);
    const Rows rows{vectors_.data() + std::ptrdiff_t{k} * length_, length_,
                    static_cast<int>(weights.size()), length_};
    kernels_.add_combination(rows, weights.data(), work_.row(0));
    for (int j = 0; j < levels.rows(); ++j) {
      double level = 0.0;
      for (int i = 0; i < levels.nodes(); ++i) levels(i, j) += level += work_(i, j) * widths_[i];
    }
  }

 private:
  Rows first(int count) const { return {vectors_.data(), length_, count, length_}; }

  RowKernels kernels_ = row_kernels();
  Series widths_, inverse_widths_;
  Field work_;
  int length_;
  Buffer vectors_;
};

// With Z the implicit step, the whole change is f(Z) times the first step's, where
// f(z) = (exp(kStepsInSpan (1 - 1 / z)) - 1) / (z - 1). Returns f's first column for the projection
// of Z, whose `columns` come from Arnoldi's method.
Series whole_change(const std::vector<Series>& columns, double first_size) {
  const int size = static_cast<int>(columns.size());
  Square step(size), generator(size + 1);
  for (int k = 0; k < size; ++k)
    std::copy_n(columns[k].begin(), std::min(k + 2, size), &step(0, k));
  const DenseSolver solver(step);
  for (int k = 0; k < size; ++k) {
    Series unit(size);
    unit[k] = kStepsInSpan;
    const Series inverse = solver.solve(unit);
    for (int row = 0; row < size; ++row) generator(row, k) = unit[row] - inverse[row];
    if (k == 0) std::copy(inverse.begin(), inverse.end(), &generator(0, size));
  }
  const Square grown = matrix_exponential(generator);
  Series weights(size);
  for (int row = 0; row < size; ++row) weights[row] = first_size * grown(row, size);
  return weights;
}

double largest_change(const Field& from, const Field& to, double floor) {
  double change = 0.0;
  to.each([&](int i, int j) {
    const double gap = std::abs(to(i, j) - from(i, j)), size = std::abs(to(i, j)) + floor;
    if (!(gap <= change * size) && !std::isnan(change)) change = gap / size;
  });
  return change;
}

// Takes `expected` consumption back over kStepsInSpan of the steps that the scheme has prepared.
// Returns the last change of the propensities. If that is too large, `expected` stays as it was.
double cumulate(const PropensityScheme& scheme, const Behaviour& behaviour, double slack,
                const Poll& poll, SlopeBasis& basis, Field& expected) {
  Field right = expected, next = expected, slopes;
  right.each([&](int i, int j) { right(i, j) = behaviour.consumption(i, j) + slack * next(i, j); });
  scheme.solve(behaviour, right, next);
  next.each([&](int i, int j) { next(i, j) -= expected(i, j); });
  const double first_size = basis.set(0, next)[0];
  std::vector<Series> columns;
  double change = INFINITY;
  for (int size = 1; size <= kMostVectors; ++size) {
    poll();
    next.fill(0.0);
    basis.add(size - 1, {1.0}, next);
    right.each([&](int i, int j) { right(i, j) = slack * next(i, j); });
    scheme.solve(behaviour, right, next);
    const Series& column = columns.emplace_back(basis.set(size, next));
    const bool is_exact = column.back() <= kNothingNew * norm(column);
    if (size % kVectorsPerCheck != 0 && !is_exact) continue;
    next = expected;
    basis.add(0, whole_change(columns, first_size), next);
    const Field earlier = std::exchange(slopes, scheme.slopes(next));
    if (is_exact || earlier.nodes() > 0)
      change = largest_change(is_exact ? slopes : earlier, slopes, scheme.floor);
    if (change <= scheme.tolerance) expected = next;
    if (change <= scheme.tolerance || is_exact) break;
  }
  return change;
}

}  // namespace

Field settle_propensities(const Model& model, const PropensityScheme& scheme,
                          const std::vector<Behaviour>& by_span, const std::vector<double>& lengths,
                          const Poll& poll) {
  SlopeBasis basis(model);
  Field expected = model.field();
  for (std::size_t k = by_span.size(); k-- > 0;) {
    // Of `pieces` equal parts of the span, `left` are still to do.
    for (int pieces = 1, left = 1; left > 0; pieces *= 2, left *= 2) {
      const double slack = kStepsInSpan * pieces / lengths[k];
      scheme.factor(by_span[k], slack);
      for (; left > 0; --left) {
        const double change = cumulate(scheme, by_span[k], slack, poll, basis, expected);
        if (change <= scheme.tolerance) continue;
        if (pieces < kMostPieces) break;
        throw Failure("mpc_unsettled", {{"steps", pieces * kMostVectors}, {"change", change}});
      }
    }
  }
  return scheme.slopes(expected);
}

}  // namespace hact
