#pragma once

// Dense linear algebra. Eigen does the work, behind this header so that few files compile it.

#include <complex>
#include <cstddef>
#include <vector>

namespace hact {

using Series = std::vector<double>;

// A square matrix, stored by columns as R and Eigen store theirs.
struct Square {
  explicit Square(int order = 0) : size(order), entries(static_cast<std::size_t>(order) * order) {}
  double& operator()(int from, int to) {
    return entries[static_cast<std::size_t>(to) * size + from];
  }
  double operator()(int from, int to) const {
    return entries[static_cast<std::size_t>(to) * size + from];
  }

  int size;
  std::vector<double> entries;
};

std::vector<double> multiply(const Square& matrix, const std::vector<double>& x);
std::vector<double> solve_dense(const Square& matrix, const std::vector<double>& right);

// A matrix factored once, for several right sides.
class DenseSolver {
 public:
  explicit DenseSolver(Square matrix);
  std::vector<double> solve(const std::vector<double>& right) const;

 private:
  Square factors_;
  std::vector<int> rows_;
};

// a b^-1 = rotation * form * rotation^T, where the form is zero below its first subdiagonal.
struct Hessenberg {
  Hessenberg(const Square& a, const Square& b);

  Square form;
  Square rotation;
};

// Those of a^-1 b.
std::vector<std::complex<double>> eigenvalues(const Square& a, const Square& b);

// Both are NaN if any number is.
double norm(const std::vector<double>& x);
double largest_size(const std::vector<double>& x);

// The principal logarithm; the matrix must have no eigenvalue that is zero, or real and negative.
Square matrix_logarithm(const Square& matrix);
Square matrix_exponential(const Square& matrix);

}  // namespace hact
