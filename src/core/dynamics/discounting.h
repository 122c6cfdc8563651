#pragma once

// The aggregator's weight on the present is 1 / A, where A is the value of an annuity at the
// discount rate: A' = rho A - 1. That is rho only while rho is constant. Putting a moving rho
// itself there would also scale marginal utility.

#include <vector>

#include "core/dynamics/time_grid.h"
#include "core/model/model.h"

namespace hact {

// The terms with each date's discount rate replaced by its weight.
inline std::vector<Terms> with_annuity_weights(std::vector<Terms> terms, const TimeGrid& grid) {
  // Counting from the last date's annuity keeps a constant rate exact.
  const double last = terms.back().rho;
  double next = 0.0, after = 0.0;
  for (int k = grid.dates() - 1; k >= 0; --k) {
    const Stride stride = grid.backward(k);
    const double rho = terms[k].rho;
    const double surplus =
        (stride.rate * stride.history(next, after) + (last - rho)) / (stride.rate + rho);
    terms[k].rho = last / (1.0 + surplus);
    after = next;
    next = surplus;
  }
  return terms;
}

// The same to first order around a constant `rho`, one date back at a time.
class WeightChange {
 public:
  double step_back(const Stride& stride, double rho, double change_of_rho) {
    const double history = stride.rate * stride.history(next_, after_);
    after_ = next_;
    return next_ = (history + rho * change_of_rho) / (stride.rate + rho);
  }

 private:
  double next_ = 0.0;
  double after_ = 0.0;
};

}  // namespace hact
