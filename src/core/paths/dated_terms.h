#pragma once

#include <vector>

#include "core/distribution/population.h"
#include "core/math/time_grid.h"

namespace hact {

using DatedTerms = std::vector<TermsByType>;
using DatedMeans = std::vector<Means>;

// Fills in the terms that follow from whole paths: the speed of the borrowing limit, and the
// aggregator's weight on the present. That is 1 / A, where A is the value of an annuity at the
// discount rate d, so A' = d A - 1. Putting a moving d itself there would scale marginal utility.
DatedTerms with_path_effects(DatedTerms terms, const TimeGrid& grid);

// The change of that weight for small `changes` of a constant discount rate.
Series weight_changes(const Series& changes, double discount, const TimeGrid& grid);

Series time_derivative(const Series& levels, const TimeGrid& grid);

// Fails, naming the first date, unless households can honour the limit at all of them.
void require_feasible_dates(const Types& types, const DatedTerms& terms, const TimeGrid& grid);

}  // namespace hact
