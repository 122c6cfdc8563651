#pragma once

#include <cmath>

#include "core/math/box_cox.h"
#include "core/model/model.h"

namespace hact {

// The paper's subsolution and supersolution, as certainty equivalents. They need 0 < r < rho.

inline double paper_cash(const Model& model, const Terms& terms, double wealth, double level) {
  return model.net_return(terms) * wealth + (terms.pay(level) + terms.transfer);
}

inline double lower_barrier(const Model& model, const Terms& terms, double wealth) {
  return paper_cash(model, terms, wealth, terms.income->lowest);
}

inline double upper_barrier(const Model& model, const Terms& terms, double wealth) {
  // b = rho * (1 + (1 - psi) * (r / rho - 1))^(1 / (1 - psi)), in a form that passes psi = 1.
  const double r = model.net_return(terms);
  const double b =
      terms.rho * std::exp(box_cox_inverse(1.0 - model.preferences.psi, r / terms.rho - 1.0));
  return b * paper_cash(model, terms, wealth, terms.income->highest) / r;
}

}  // namespace hact
