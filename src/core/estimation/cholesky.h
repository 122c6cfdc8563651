#pragma once

// Cholesky factors of covariance matrices, and the Gaussian densities that follow from them.

#include <optional>

#include "core/estimation/pacer.h"
#include "core/estimation/sample.h"
#include "core/estimation/table.h"
#include "core/math/dense.h"

namespace hact::cholesky {

inline constexpr double kLogTwoPi = 1.8378770664093453;

// An observation whose surprise has less than this share of its variance has none.
inline constexpr double kNoSurprise = 1e-12;

// Overwrites the rows of a covariance matrix with those of its Cholesky factor, which end at the
// diagonal. Returns false if a pivot is negligible beside its entry of `variances`.
bool factor(Table& matrix, const Series& variances, Pacer& pacer);

// The factor for these cells of a sample, or nothing if one follows exactly from the others.
std::optional<Table> root_of(const Sample& sample, const std::vector<Cell>& cells, Pacer& pacer);

// Divide `x` by the factor, and by the whole matrix.
void solve_lower(const Table& root, double* x);
void solve_both(const Table& root, double* x);

// The log of a Gaussian density at its mean.
double log_peak(const Table& root);

double sum_of_squares(const double* x, int count);

}  // namespace hact::cholesky
