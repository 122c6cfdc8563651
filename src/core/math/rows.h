#pragma once

// Sums over the rows of a Field, which is how the linear dynamics hold their matrices.

#include <vector>

#include "core/math/field.h"

namespace hact {

// Some rows of a field, and the first `length` numbers of each.
struct Rows {
  const double* first;
  std::ptrdiff_t stride;
  int count;
  int length;
};

inline Rows rows_of(const Field& field, int first, int count) {
  return {field.row(first), field.stride(), count, field.nodes()};
}

struct RowKernels {
  // out += sum over k of weights[k] * row k. It also writes to the padding of `out`.
  void (*add_combination)(const Rows& rows, const double* weights, double* out);
  // out[k] = the inner product of row k and `other`. The padding of both must be zero.
  void (*inner_products)(const Rows& rows, const double* other, double* out);
  void (*scale)(double factor, int length, double* row);
};

namespace portable {
RowKernels row_kernels();
}
namespace avx2 {
RowKernels row_kernels();
}

RowKernels row_kernels();

// Adds `weight` times the product of a matrix, with a row for each of `sums`, and a vector.
inline void add_product(const Field& matrix, const double* vector, double weight,
                        std::vector<double>& sums) {
  Field padded(matrix.nodes(), 1);
  std::copy_n(vector, matrix.nodes(), padded.row(0));
  std::vector<double> products(sums.size());
  row_kernels().inner_products(rows_of(matrix, 0, matrix.rows()), padded.row(0), products.data());
  for (std::size_t row = 0; row < sums.size(); ++row) sums[row] += weight * products[row];
}

}  // namespace hact
