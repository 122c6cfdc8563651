#pragma once

#include "core/equations/scales.h"
#include "core/linear/mean_structure.h"
#include "core/math/null_space.h"

namespace hact {

// A market's exact derivatives at its steady state, together with households' immediate part.
struct LocalMarket {
  LocalMarket(const Equations& market, const Scales& typical, const MeanStructure& structure)
      : equations(market),
        scales(typical),
        households(structure),
        system(Equations::jacobian(market.system, Equations::at_rest(market.centre))),
        faced(Equations::jacobian(market.faced, Equations::at_rest(market.centre))) {}

  double by_mean(int row, Mean mean) const {
    return system[row][level_of(equations.variable_for(mean))];
  }

  // What a change of households' means does to an equation.
  Sum through(int row, const Means& change) const {
    Sum sum;
    for (const Mean mean : equations.reads) sum.add(by_mean(row, mean), change[mean]);
    return sum;
  }

  // What an input does to a mean through households' terms, while their choices stand still.
  Sum on_mean(Mean mean, int input) const {
    Sum sum;
    for (std::size_t j = 0; j < households.by_term.size(); ++j)
      sum.add(faced[j][input], households.by_term[j][mean]);
    return sum;
  }

  // What it does to an equation, directly and in that way.
  Sum on_equation(int row, int input) const {
    Sum sum = system[row][input];
    for (const Mean mean : equations.reads) sum.add(by_mean(row, mean), on_mean(mean, input));
    return sum;
  }

  const Equations& equations;
  const Scales& scales;
  const MeanStructure& households;
  const Jacobian system;
  const Jacobian faced;
};

// Terms that cancel to this share are meant to cancel. It leaves room for a steady-state value that
// a user has typed to six digits.
inline constexpr double kMeantToCancel = 5e-5;

// A derivative that is this small in typical sizes is a zero of the steady state, such as that of
// inflation, which a search has met only to its tolerance.
inline constexpr double kSteadyZero = 1e-6;

// Adds a multiple of `other`, and leaves an exact zero where that is meant to cancel.
inline void add_cancelling(Series& sum, double multiple, const Series& other) {
  for (std::size_t k = 0; k < sum.size(); ++k) {
    Sum entry = sum[k];
    entry.add(multiple, other[k]);
    sum[k] = entry.vanishes(kMeantToCancel) ? 0.0 : entry.net;
  }
}

// dependent_rows(), for rows and columns of the given typical sizes. Weights are on the rows as
// they were given. `strictness` multiplies both tolerances above.
inline std::vector<Dependence> dependent_equations(SumRows rows, const Series& row_sizes,
                                                   const Series& column_sizes,
                                                   double strictness = 1.0) {
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t c = 0; c < column_sizes.size(); ++c) {
      Sum scaled;
      scaled.add(column_sizes[c] / row_sizes[row], rows[row][c]);
      rows[row][c] = scaled;
    }
  }
  std::vector<Dependence> found =
      dependent_rows(std::move(rows), strictness * kMeantToCancel, strictness * kSteadyZero);
  for (Dependence& one : found) {
    for (std::size_t row = 0; row < one.weights.size(); ++row)
      one.weights[row] *= row_sizes[one.row] / row_sizes[row];
  }
  return found;
}

// The same for columns: the directions in which unknowns can move and leave all rows as they are.
inline std::vector<Dependence> dependent_unknowns(SumRows columns, Series column_sizes,
                                                  Series row_sizes) {
  for (Series* sizes : {&column_sizes, &row_sizes}) {
    for (double& size : *sizes) size = 1.0 / size;
  }
  return dependent_equations(std::move(columns), column_sizes, row_sizes);
}

}  // namespace hact
