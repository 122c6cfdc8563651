#pragma once

#include <functional>

#include "core/dynamics/path_market.h"
#include "core/paths/household_path.h"

namespace hact {

// Hears of each iteration, with its largest excess.
using Progress = std::function<void(int, double)>;

struct ClearedPath {
  Series unknowns;
  Series excess;
  int iterations = 0;
  double tolerance = 0.0;  // Of the excess
};

// Finds the unknowns that clear every date's market, and leaves `households` solved at them. Steps
// are Broyden's, from the Jacobians at `steady`, the final steady state, whose unknowns are
// `final_unknowns`. When they stall, the Jacobians are measured along the path.
ClearedPath clear_path(PopulationPath& households, const PathMarket& market,
                       const Population& steady, const Point& final_unknowns, Series guess,
                       const Control& control, const Progress& progress);

}  // namespace hact
