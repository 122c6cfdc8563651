#pragma once

#include <optional>
#include <vector>

#include "core/math/failure.h"
#include "core/model/budget.h"

namespace hact {

// Why the household's problem has no solution on these terms, if it has none. With a positive
// `margin`, income at the limit must exceed that share of its parts, unless it is exactly zero.
std::optional<Failure> obstacle(const Model& model, const Terms& terms, double margin = 0.0);

// The same without building the explanation, for searches.
bool is_feasible(const Model& model, const Terms& terms, double margin);

// Throws the obstacle, and also fails where the value of unbounded wealth is infinite.
void require_well_posed(const Model& model, const Terms& terms);

// The most that a household at the limit can put into the aggregator, by state. What is zero but
// for rounding is made zero.
std::vector<double> resources_at_limit(const Model& model, const Terms& terms,
                                       const Budget& budget);

// At the limit, by state: the log certainty equivalent of a household with no `resources` there,
// relative to a common value in all other states. Empty where it is minus infinity.
std::optional<std::vector<double>> destitution_gaps(const Model& model, const Terms& terms,
                                                    const std::vector<double>& resources);

}  // namespace hact
