#pragma once

#include <vector>

#include "core/distribution/behaviour.h"
#include "core/math/failure.h"

namespace hact {

// Households at one date or age. `log_equivalent` of their behaviour must be there.
struct Stage {
  double time;
  Behaviour behaviour;
};

// Policy evaluation: by how much the log of the certainty equivalent rises at the first stage if
// consumption and estates are exp(`log_factor`) times as large at all stages, and all else that
// households do stays the same. Unless life ends there, the last stage lasts for ever. This is for
// separable and GHH hours; for all others the answer is proportional to `log_factor`.
Field gain_from_consumption(const Model& model, const std::vector<Stage>& stages, double log_factor,
                            const Poll& poll);

}  // namespace hact
