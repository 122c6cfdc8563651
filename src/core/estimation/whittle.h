#pragma once

#include <optional>

#include "core/estimation/pacer.h"
#include "core/estimation/sample.h"

namespace hact {

// The log-likelihood by Whittle's (1963) recursion for a block Toeplitz covariance, with missing
// values as additive outliers that are integrated out. Nothing if the covariance of the full sample
// is singular, which that of the observed cells need not be.
std::optional<double> whittle_log_likelihood(const Sample& sample, Pacer& pacer);

}  // namespace hact
