#pragma once

#include <vector>

#include "core/equilibrium/market.h"

namespace hact {

// Searches stay this far, in relative terms, from zero income at the borrowing limit.
inline constexpr double kLimitMargin = 1e-9;

// Whether all types can honour their limits on these terms, and have a finite value and mean
// wealth.
bool admits(const Types& types, const TermsByType& terms);

// The closed ranges of rates that are admitted with the market's likeliest guess, highest first.
// Fails if there are none.
std::vector<Interval> feasible_rates(const Types& types, const Market& market);

}  // namespace hact
