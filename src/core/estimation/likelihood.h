#pragma once

#include <optional>

#include "core/estimation/sample.h"
#include "core/math/dense.h"
#include "core/math/failure.h"

namespace hact {

// Whether some method can take this pattern of missing values. It reads no covariance.
bool is_affordable(const Sample& sample);

// The exact Gaussian log-likelihood of an affordable sample, by the method that is cheapest for its
// missing values. Nothing if some observation follows exactly from the others.
std::optional<double> log_likelihood(const Sample& sample, const Poll& poll = {});

}  // namespace hact
