#pragma once

#include <optional>

#include "core/hjb/household.h"

namespace hact {

struct Accuracy {
  double residual;                    // The largest residual of the scheme, per unit of time.
  std::optional<double> error_bound;  // On the relative error of the certainty equivalent.
  double misfit;  // What was held to the tolerance: that bound, or else the relative residual.
};

// Encloses the exact discrete solution between a strict subsolution and a strict supersolution,
// and fails if the enclosure is wider than the tolerance. The scheme must have been evaluated at
// the household's value. It is left at a nearby one, so read the policy first. At second order
// it checks the residual alone.
Accuracy certify(Household& household, const Control& control);

}  // namespace hact
