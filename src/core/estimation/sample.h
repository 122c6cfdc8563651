#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

namespace hact {

struct Cell {
  int period;
  int variable;
};

// Observations with a mean of zero, and their covariances at all lags within the sample.
struct Sample {
  int periods;
  int variables;
  const double* data;         // By variable and then period; NaN where missing
  const double* covariances;  // As MovingAverage has them

  double value(int period, int variable) const { return data[variable * periods + period]; }
  bool has(int period, int variable) const {
    return period >= 0 && !std::isnan(value(period, variable));
  }
  double covariance(int lag, int variable, int other) const {
    return covariances[(std::ptrdiff_t{other} * variables + variable) * periods + lag];
  }
  double covariance(Cell a, Cell b) const {
    return a.period >= b.period ? covariance(a.period - b.period, a.variable, b.variable)
                                : covariance(b.period - a.period, b.variable, a.variable);
  }

  // The cells that are observed, or else those that are missing, in the order of time.
  std::vector<Cell> cells(bool observed) const {
    std::vector<Cell> found;
    for (int period = 0; period < periods; ++period) {
      for (int variable = 0; variable < variables; ++variable)
        if (has(period, variable) == observed) found.push_back({period, variable});
    }
    return found;
  }
};

}  // namespace hact
