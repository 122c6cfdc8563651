#pragma once

#include <vector>

#include "core/math/dense.h"
#include "core/math/failure.h"
#include "core/math/field.h"

namespace hact {

struct Sampling {
  double period;
  bool averages;  // Whether data are means over a period, or else values at its end
};

// Data as a moving average of independent standard normal numbers. Each variable is the integral of
// its impulse response against past Brownian motion. Within a period, that motion is expanded in a
// few Legendre polynomials, the modes. Covariances from these are exactly those of some process,
// and so cannot fail to be positive definite.
class MovingAverage {
 public:
  // `responses` are by variable, to a deviation of exp(-decay t) at `times`. The shock has a
  // stationary variance of 1. Fails if they do not die out, or need too many weights. `impulses`
  // has any weights of a Dirac delta at time 0, which only means over periods show.
  MovingAverage(const Series& times, const std::vector<Series>& responses, const Series& impulses,
                double decay, const Sampling& sampling, int most_lag, const Poll& poll = {});

  // By other variable, then variable, then lag from 0 to `most_lag`, with the other that much
  // earlier.
  Series covariances(const Poll& poll = {}) const;

  // For each mode: its weights, with a row for each variable and a column for each lag.
  std::vector<Field> modes;

 private:
  int most_lag_;
};

}  // namespace hact
