#pragma once

#include "core/hjb/household.h"

namespace hact {

// A rough value, for want of a better start: that of mean income, but for `own_share` of the
// state's.
void guess_value(Household& household, double own_share = 0.1);

// Solves the scheme from the household's current value, and leaves it evaluated at the solution.
// Plain Newton steps come first; if they stall, a slower iteration takes over, which for
// the paper's scheme always converges.
void solve_newton(Household& household, const Control& control);

}  // namespace hact
