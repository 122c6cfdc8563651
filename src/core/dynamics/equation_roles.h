#pragma once

// What a system of equations is like around its steady state: the part that each equation plays in
// time, and whether it has exactly one bounded path.

#include <vector>

#include "core/equilibrium/equations.h"
#include "core/linear/frequency_response.h"

namespace hact {

inline constexpr int kNoEquation = -1;

struct EquationRoles {
  // By equation: how much it changes with a unit of the levels and means, and of the derivatives.
  Point level_sizes;
  Point derivative_sizes;
  // By equation: whether it holds stocks alone, so that only its derivative says anything at time
  // 0.
  std::vector<bool> binds_stocks;
  // The equation that only the interest rate can meet within a moment, as in a pure bond market.
  int bond_market = kNoEquation;
  // The equation that leaves the asset market to Walras's law. Any error in it then builds up in
  // wealth at the rate `drift`.
  int goods_market = kNoEquation;
  double drift = 0.0;
  // Zero if one path is bounded, positive if many are, and negative if none is.
  int spare_paths = 0;
  // The s of the least damped oscillation exp(s t), or zero if all die out soon.
  Complex cycle{};
};

// The count of paths is the winding number of Auclert, Rognlie and Straub (2023), here on the
// imaginary axis. On the grid, a bond market is stable only up to `bond_frequency`.
EquationRoles find_roles(const Equations& equations, const Point& steady_unknowns,
                         FrequencyResponse& households, double bond_frequency);

}  // namespace hact
