#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/math/dense.h"
#include "core/math/rows.h"

namespace hact {

// A large operator A, seen from one vector: an orthonormal basis of a rational Krylov space (Ruhe,
// 1984), in which (z + A)^-1 and all steps in time act as on a matrix of a few dozen rows.
class ReducedOperator {
 public:
  // Overwrites a vector x with (shifts[k] + A)^-1 x.
  using Resolvent = std::function<void(int k, double* x)>;

  // The basis is orthonormal under `weights`, and grows until `suffices`, or to the `dimension` of
  // a space that is known to hold it.
  ReducedOperator(const std::vector<double>& from, const std::vector<double>& weights,
                  const std::vector<double>& shifts, const Resolvent& resolvent,
                  const std::function<bool(const ReducedOperator&)>& suffices, int dimension);

  // The same, seen from a multiple of its vector.
  std::unique_ptr<ReducedOperator> times(double multiple) const;

  int size() const { return form.size; }
  const double* basis_vector(int k) const { return basis_->row(k); }

  // Coordinates are those in which A is `form`. This takes numbers that go with the basis vectors
  // to them, and the next gives the part of the newest basis vector k in each.
  std::vector<double> rotated(const std::vector<double>& by_basis_vector) const;
  double rotation(int k, int coordinate) const { return rotation_(k, coordinate); }

  // The plain inner product of each coordinate's vector with `other`, which needs zero padding.
  std::vector<double> project(const double* other) const;

  Square form;                // Zero below its first subdiagonal
  std::vector<double> start;  // The vector `from`

 private:
  void reduce(const std::vector<std::vector<double>>& columns, const std::vector<double>& shifts,
              double length);

  std::shared_ptr<Field> basis_;
  Square rotation_;
};

// Solves (z + form) x = right side, or the same with the transposed form, for many columns at once.
class ShiftedSolver {
 public:
  ShiftedSolver(const Square& form, bool transposed);

  // The right sides are the columns of as many rows of `x` as the form has, from `first_row` on.
  void solve(double z, Field& x, int first_row);

 private:
  void factor(double z);

  Field negated_;  // Minus the form; if transposed, also with rows and columns in reverse
  Field factors_;
  std::vector<double> multipliers_;
  std::vector<char> swapped_;
  bool reversed_;
  double z_ = -1.0;
  RowKernels kernels_ = row_kernels();
};

}  // namespace hact
