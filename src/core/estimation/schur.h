#pragma once

#include <optional>

#include "core/estimation/pacer.h"
#include "core/estimation/sample.h"

namespace hact {

// A run is a stretch of one series that is observed every `stride` periods. A late start or an
// early end adds none, a gap of any length adds one, and a lower frequency needs only a longer
// stride.
struct Runs {
  int stride;
  int count;
};

Runs fewest_runs(const Sample& sample);

// The log-likelihood by the generalised Schur algorithm. Shifting the observed cells by `stride`
// changes their covariance only where runs start, so its displacement rank is twice their number,
// and the time is that rank times the square of the sample. Nothing if the covariance is singular.
std::optional<double> schur_log_likelihood(const Sample& sample, int stride, Pacer& pacer);

}  // namespace hact
