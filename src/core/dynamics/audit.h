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

// What a linear response leaves out of an equation although it is of first order in the response.
struct Omission {
  int equation;
  int date;
  int parameter;  // The variable whose path changes the equation's slopes, or -1 for a kink
};

// `deviations` times `size` are the response.
std::optional<Omission> find_omission(const Equations& equations, const Table& deviations,
                                      double size);

}  // namespace hact
