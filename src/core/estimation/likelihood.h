#pragma once

#include <optional>

#include "core/paths/dated_terms.h"

namespace hact {

// Observations with a mean of zero, and their covariances at all lags within the sample.
struct Sample {
  int periods;
  int variables;
  const double* data;         // By variable and then period; NaN where missing
  const double* covariances;  // As MovingAverage has them

  double value(int period, int variable) const { return data[variable * periods + period]; }
  double covariance(int lag, int variable, int other) const {
    return covariances[(std::ptrdiff_t{other} * variables + variable) * periods + lag];
  }
};

// The Gaussian log-likelihood, or nothing if some observation follows exactly from the others.
std::optional<double> log_likelihood(const Sample& sample);

}  // namespace hact
