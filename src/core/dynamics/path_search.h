#pragma once

#include <functional>

#include "core/dynamics/path_steps.h"

namespace hact {

// Hears of each iteration, with its largest excess.
using Progress = std::function<void(int, double)>;

struct ClearedPath {
  Series unknowns;
  DatedMeans means;  // Those that the market reads, and its targets
  int iterations = 0;
  double excess = 0.0;  // The largest, as a share of its condition's size
  double tolerance = 0.0;
};

// Finds the unknowns that clear every date's market, and leaves `households` solved at them. It
// takes Newton steps with the market's exact Jacobian. Households' Jacobians start as those of
// `last`, the final steady state, and learn by Broyden's method.
ClearedPath clear_path(PopulationPath& households, const EquationPath& market,
                       const DatedTerms& own, const Economy& last, Series guess,
                       const Control& control, const Progress& progress);

}  // namespace hact
