#pragma once

#include <vector>

#include "core/equations/equations.h"
#include "core/equations/scales.h"

namespace hact {

// A variable can be part state and part jump, as the market value of long bonds is: their number
// cannot jump, and their price can. If equations read only the derivative of the whole, the state
// would take backward steps with the price, and nothing would fix the flows at time 0. This finds
// such variables, so that Equations can split their derivatives.
std::vector<StatePart> find_state_parts(const Equations& equations, const Scales& scales);

// The equations that hold no derivative and none of households' means.
std::vector<int> algebraic_rows(const Equations& equations);

}  // namespace hact
