#pragma once

#include <optional>

#include "core/equilibrium/system_search.h"

namespace hact {

// A start for a market whose unknowns are r and the premium of an illiquid asset, by bisection on
// the return of each. That needs no slopes, which vanish wherever nobody holds one of the assets.
// Any third unknown is an instrument that balances a budget.
std::optional<Point> bracket_two_returns(SystemSearch& search, Point unknowns, const Point& units);

}  // namespace hact
