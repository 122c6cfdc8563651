#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <utility>
#include <vector>

namespace hact {

using Complex = std::complex<double>;
using ComplexRows = std::vector<std::vector<Complex>>;

// Overwrites `x` with matrix^-1 x, and returns the log of the determinant. Zeros are skipped, so a
// Hessenberg matrix costs only the square of its size.
inline Complex solve_complex(ComplexRows matrix, std::vector<Complex>& x) {
  const std::size_t size = x.size();
  // The size is kept apart, since a product of many pivots can overflow.
  Complex determinant = 1.0;
  int exponent = 0;
  for (std::size_t k = 0; k < size; ++k) {
    for (std::size_t row = k + 1; row < size; ++row) {
      if (matrix[row][k] == 0.0) continue;
      if (std::norm(matrix[row][k]) > std::norm(matrix[k][k])) {
        std::swap(matrix[row], matrix[k]);
        std::swap(x[row], x[k]);
        determinant = -determinant;
      }
      const Complex multiplier = matrix[row][k] / matrix[k][k];
      for (std::size_t c = k; c < size; ++c) matrix[row][c] -= multiplier * matrix[k][c];
      x[row] -= multiplier * x[k];
    }
    determinant *= matrix[k][k];
    int shift = 0;
    std::frexp(std::abs(determinant.real()) + std::abs(determinant.imag()), &shift);
    determinant *= std::ldexp(1.0, -shift);
    exponent += shift;
  }
  for (std::size_t k = size; k-- > 0;) {
    for (std::size_t c = k + 1; c < size; ++c) x[k] -= matrix[k][c] * x[c];
    x[k] /= matrix[k][k];
  }
  return std::log(determinant) + exponent * std::log(2.0);
}

}  // namespace hact
