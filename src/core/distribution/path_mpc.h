#pragma once

#include <vector>

#include "core/distribution/behaviour.h"
#include "core/math/failure.h"

namespace hact {

// propensity_to_consume() while behaviour changes. It is `by_span[k]` over the span of length
// `lengths[k]`, and the spans together make up the horizon.
Field propensity_along(const Model& model, const std::vector<Behaviour>& by_span,
                       const std::vector<double>& lengths, double amount, const Poll& poll);

}  // namespace hact
