#pragma once

// Jacobians in the convention of discrete time: an input moves over a whole period, flows are means
// over a period, and stocks are those at its end.

#include <vector>

#include "core/linear/reduced_type.h"

namespace hact {

struct Periods {
  // Their many short steps make each vector of a reduced operator dear.
  static constexpr double kTolerance = 1e-5;

  int count;
  double length;
  int steps;  // In each period

  // Few dates that span the same range of time scales, on which to reduce operators.
  TimeGrid outline() const;
};

// Adds the type's share of the Jacobians of its `outputs`. For each direction, `coefficients` has
// that of the input, and those of the weight and of the speed that the input brings with it.
void add_period_jacobians(const ReducedType& type, const std::vector<Series>& coefficients,
                          const MeanList& outputs, const Periods& periods,
                          std::vector<Field>& results);

}  // namespace hact
