#pragma once

// Steps in time on reduced operators, for many columns at once. A history holds one block of rows
// for each date, with a row for each coordinate.

#include "core/math/complex_system.h"
#include "core/math/reduced_operator.h"
#include "core/paths/dated_terms.h"

namespace hact {

// Solves -x' = -A x + inputs * start backward from zero after the last row of `inputs`, which has a
// row for each date up to there. The history has two further blocks, which may be set beforehand.
void step_backward(const ReducedOperator& reduced, const TimeGrid& grid, const Field& inputs,
                   Field& history);

// Solves x' = -A^T x + sources forward, in place. The first block is the initial state.
void step_forward(const ReducedOperator& reduced, const TimeGrid& grid, Field& history);

// (shift + form)^-1 start
std::vector<Complex> resolve(const ReducedOperator& reduced, Complex shift);

// As resolves_grid(), for inputs that oscillate at the rates of this grid, which its steps damp.
bool resolves_cycles(const ReducedOperator& reduced, const TimeGrid& grid, double tolerance);

// Shifts that cover the rates from the grid's longest time to its shortest step.
Series shifts_for(const TimeGrid& grid);

// Whether the newest basis vectors make up less than `tolerance` of the responses on this grid.
bool resolves_grid(const ReducedOperator& reduced, const TimeGrid& grid, double tolerance);

}  // namespace hact
