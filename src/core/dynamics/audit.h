#pragma once

// The last check of every answer: against the equations as the user wrote them, with none of them
// eliminated or replaced.

#include "core/dynamics/equation_path.h"

namespace hact {

// The levels of all variables by date, and the derivatives that equations read.
Table all_variables(const EquationPath& path, const Series& unknowns, const DatedMeans& households);

// Fails, naming the equation and the date, unless `variables` meet all equations. `centred` are
// the equations before any linearisation, and `tolerance` is what the solver allowed itself, as a
// share of an equation's size. It covers the first `audited` dates, and returns each one's largest
// miss, as such a share.
Series audit_path(const EquationPath& path, const Equations& centred, const Table& variables,
                  const DatedMeans& households, double tolerance, int audited);

// By equation: the most that its terms move from `centre` in all, to first order around `centred`.
Series term_moves(const Equations& centred, const Series& centre, const Table& variables,
                  int dates);

}  // namespace hact
