#pragma once

#include "core/equations/equations.h"

namespace hact {

// Typical sizes, against which steps and residuals are judged. They follow from the equations and
// from households, and so change with the units of a variable or an equation as those do.
struct Scales {
  // `levels` has all variables. `moves` has, by variable, how far any givens are known to move.
  Scales(const Equations& equations, const Series& levels, double discount,
         const Series& moves = {});

  // Of all inputs: a variable's derivative is of the size of its level times the discount rate.
  Series of_inputs() const;
  // Adds those of the variables that were eliminated.
  void define(const Equations& equations, const Series& levels);

  double rate;
  Series of_variable;
  Series of_faced;
  Series of_equation;  // Of those that remain
};

}  // namespace hact
