#pragma once

#include "core/dynamics/local_market.h"

namespace hact {

// A count of roots is right only if the variables that jump can reach the unstable ones, which is
// the rank condition of Blanchard and Kahn. Else an explosive part and an indeterminate one cancel.
// Returns -1 if some states explode whatever else happens, 1 if some variables that jump have a
// stable root and move nothing else, and otherwise 0.
int isolated_winding(const LocalMarket& market);

}  // namespace hact
