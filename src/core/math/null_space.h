#pragma once

#include <cmath>
#include <vector>

#include "core/math/dense.h"

namespace hact {

// A sum that remembers the sizes of its terms, and so knows whether they cancel. That test, unlike
// a threshold on the sum itself, does not depend on units.
struct Sum {
  Sum(double term = 0.0) : net(term), gross(std::abs(term)) {}  // NOLINT: a number is a sum.

  void add(double weight, const Sum& other) {
    net += weight * other.net;
    gross += std::abs(weight) * other.gross;
  }
  bool vanishes(double share) const { return std::abs(net) <= share * gross; }

  double net;
  double gross;
};

using SumRow = std::vector<Sum>;
using SumRows = std::vector<SumRow>;

inline void add_row(SumRow& row, double weight, const SumRow& other) {
  for (std::size_t k = 0; k < row.size() && weight != 0.0; ++k) row[k].add(weight, other[k]);
}

// Weights on the rows under which they sum to zero. The weight of `row` is 1, and no other such
// combination has that row.
struct Dependence {
  int row;
  Series weights;
};

// A basis of the left null space, by Gaussian elimination with complete pivoting. An entry counts
// as zero if its terms cancel to the share `cancelled`, or if it is below `negligible`.
std::vector<Dependence> dependent_rows(SumRows rows, double cancelled, double negligible);

SumRows transposed(const SumRows& rows, std::size_t columns);

}  // namespace hact
