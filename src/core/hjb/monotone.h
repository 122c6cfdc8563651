#pragma once

#include "core/hjb/household.h"

namespace hact {

// In the variable B(b, l), with b no larger than 0, 1 - gamma or 1 - 1 / psi, the paper's scheme is
// convex and monotone. Newton's method then rises from any subsolution to the solution.
void converge_monotonically(Household& household, const Control& control);

}  // namespace hact
