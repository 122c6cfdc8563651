#include "core/math/reduced_operator.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hact {
namespace {

constexpr int kFirstCheck = 16;

// Below this share of its length, what a new vector adds is rounding: the space is exact.
constexpr double kNothingNew = 1e-13;

double length_of(const RowKernels& kernels, const Field& basis, int row) {
  double square = 0.0;
  kernels.inner_products(rows_of(basis, row, 1), basis.row(row), &square);
  return std::sqrt(square);
}

// Makes row `count` orthogonal to those before it, and returns its coefficients on all of them and
// on itself. A second pass follows if cancellation has cost digits.
std::vector<double> orthogonalise(const RowKernels& kernels, Field& basis, int count) {
  std::vector<double> coefficients(count + 1), overlap(count);
  const double before = length_of(kernels, basis, count);
  double length = before;
  for (int pass = 0; pass < 2; ++pass) {
    kernels.inner_products(rows_of(basis, 0, count), basis.row(count), overlap.data());
    for (int k = 0; k < count; ++k) coefficients[k] += std::exchange(overlap[k], -overlap[k]);
    kernels.add_combination(rows_of(basis, 0, count), overlap.data(), basis.row(count));
    const double last = std::exchange(length, length_of(kernels, basis, count));
    if (length > 0.5 * last) break;
  }
  coefficients[count] = length > kNothingNew * before ? length : 0.0;
  return coefficients;
}

}  // namespace

ReducedOperator::ReducedOperator(const std::vector<double>& from,
                                 const std::vector<double>& weights,
                                 const std::vector<double>& shifts, const Resolvent& resolvent,
                                 const std::function<bool(const ReducedOperator&)>& suffices,
                                 int dimension) {
  if (largest_size(from) == 0.0) return;
  const int length = static_cast<int>(from.size());
  const RowKernels kernels = row_kernels();
  // While the basis grows it is scaled by the roots of the weights.
  std::vector<double> roots(length), inverse_roots(length);
  basis_ = std::make_shared<Field>(length, 2 * kFirstCheck + 1);
  Field& basis = *basis_;
  for (int i = 0; i < length; ++i) {
    roots[i] = std::sqrt(weights[i]);
    inverse_roots[i] = 1.0 / roots[i];
    basis(i, 0) = from[i] * roots[i];
  }
  const double first_length = length_of(kernels, basis, 0);

  std::vector<std::vector<double>> columns;
  double last_length = first_length;
  for (int count = 1, next_check = kFirstCheck;; ++count) {
    if (count == basis.rows()) basis.add_rows(count / 2);
    double* last = basis.row(count - 1);
    double* next = basis.row(count);
    const double shrink = 1.0 / last_length;
    for (int i = 0; i < length; ++i) next[i] = (last[i] *= shrink) * inverse_roots[i];
    resolvent((count - 1) % static_cast<int>(shifts.size()), next);
    for (int i = 0; i < length; ++i) next[i] *= roots[i];
    columns.push_back(orthogonalise(kernels, basis, count));
    last_length = columns.back().back();

    const bool exact = last_length == 0.0 || count == dimension;
    if (!exact && count < next_check) continue;
    reduce(columns, shifts, first_length);
    if (exact || suffices(*this)) break;
    next_check += std::max(8, count / 4);
  }
  for (int k = 0; k < size(); ++k) {
    for (int i = 0; i < length; ++i) basis(i, k) *= inverse_roots[i];
  }
}

std::unique_ptr<ReducedOperator> ReducedOperator::times(double multiple) const {
  auto other = std::make_unique<ReducedOperator>(*this);
  for (double& coordinate : other->start) coordinate *= multiple;
  return other;
}

// Column k says that (shift + A)^-1 v[k] = V c, so A V c = v[k] - shift V c.
void ReducedOperator::reduce(const std::vector<std::vector<double>>& columns,
                             const std::vector<double>& shifts, double length) {
  const int count = static_cast<int>(columns.size());
  Square images(count), sources(count);
  for (int k = 0; k < count; ++k) {
    for (int row = 0; row <= std::min(k + 1, count - 1); ++row) {
      sources(row, k) = columns[k][row];
      images(row, k) = (row == k ? 1.0 : 0.0) - shifts[k % shifts.size()] * columns[k][row];
    }
  }
  Hessenberg parts(images, sources);
  form = std::move(parts.form);
  rotation_ = std::move(parts.rotation);
  start.resize(count);
  for (int k = 0; k < count; ++k) start[k] = length * rotation_(0, k);
}

std::vector<double> ReducedOperator::rotated(const std::vector<double>& by_basis_vector) const {
  std::vector<double> result(size());
  for (int coordinate = 0; coordinate < size(); ++coordinate) {
    for (int k = 0; k < size(); ++k)
      result[coordinate] += rotation_(k, coordinate) * by_basis_vector[k];
  }
  return result;
}

std::vector<double> ReducedOperator::project(const double* other) const {
  std::vector<double> products(size());
  if (size() > 0) row_kernels().inner_products(rows_of(*basis_, 0, size()), other, products.data());
  return rotated(products);
}

ShiftedSolver::ShiftedSolver(const Square& form, bool transposed)
    : negated_(form.size, form.size),
      multipliers_(form.size),
      swapped_(form.size),
      reversed_(transposed) {
  const int last = form.size - 1;
  negated_.each([&](int column, int row) {
    negated_(column, row) = transposed ? -form(last - column, last - row) : -form(row, column);
  });
}

// Elimination with a choice between neighbouring rows as pivots.
void ShiftedSolver::factor(double z) {
  z_ = z;
  factors_ = negated_;
  const int size = factors_.rows();
  for (int k = 0; k < size; ++k) factors_(k, k) -= z;
  for (int k = 0; k + 1 < size; ++k) {
    double* row = factors_.row(k) + k;
    double* below = factors_.row(k + 1) + k;
    swapped_[k] = static_cast<char>(std::abs(*below) > std::abs(*row));
    if (swapped_[k] != 0) std::swap_ranges(row, row + (size - k), below);
    multipliers_[k] = -*below / *row;
    kernels_.add_combination({row, 0, 1, size - k}, &multipliers_[k], below);
  }
}

void ShiftedSolver::solve(double z, Field& x, int first_row) {
  if (z != z_) factor(z);
  const int size = factors_.rows(), columns = x.nodes();
  const std::ptrdiff_t stride = reversed_ ? -x.stride() : x.stride();
  const auto row = [&](int k) { return x.row(first_row + (reversed_ ? size - 1 - k : k)); };
  for (int k = 0; k + 1 < size; ++k) {
    if (swapped_[k] != 0) std::swap_ranges(row(k), row(k) + columns, row(k + 1));
    kernels_.add_combination({row(k), 0, 1, columns}, &multipliers_[k], row(k + 1));
  }
  for (int k = size - 1; k >= 0; --k) {
    double* unknown = row(k);
    if (k + 1 < size) {
      kernels_.add_combination({row(k + 1), stride, size - 1 - k, columns}, &factors_(k + 1, k),
                               unknown);
    }
    kernels_.scale(-1.0 / factors_(k, k), columns, unknown);
  }
}

}  // namespace hact
