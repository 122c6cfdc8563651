#pragma once

#include <vector>

#include "core/equilibrium/market.h"
#include "core/hjb/control.h"

namespace hact {

struct CurvePoint {
  double r;
  double assets;
  double top_mass;
  double excess;
};

// Households' assets and the market's excess at each rate that admits a stationary solution.
// A market's other unknowns are set to meet its other conditions, working outward from any
// `equilibrium`. The rates must rise.
std::vector<CurvePoint> trace_curves(const Types& types, const Market& market,
                                     const std::vector<double>& rates, const Point& equilibrium,
                                     const Control& control);

}  // namespace hact
