#pragma once

// What a finite life adds to the equation: the step in age, and the bequest of those who die.

#include "core/model/tail.h"
#include "core/scheme/residual.h"

namespace hact::HACT_KERNELS {

HACT_INLINE void add_ageing(Scheme& scheme, const Value& value, int j, int first, int count) {
  AgeStep& step = scheme.age_step;
  const Terms& terms = scheme.terms;
  const double elasticity = far_elasticity(scheme.model, terms);
  const double dying = terms.mortality * terms.bequest * terms.weight();
  const double power = nonzero(scheme.model.preferences.time_power());
  for (int i = first; i < first + count; i += kLanes) {
    const Lanes level = load(value.level.row(j) + i);
    const Lanes inverse = exponential(level * (-1.0 / elasticity)).exp;
    store(step.inverse.row(j) + i, inverse);
    const Lanes ratio = load(step.product.row(j) + i) * inverse;
    Lanes term = (ratio - step.annuity) * (elasticity * step.rate), slack = ratio * step.rate;
    if (dying > 0.0) {
      const Growth growth = exponential((load(step.log_estate.row(0) + i) - level) * power);
      term += growth.expm1 * (dying / power);
      slack += growth.exp * dying;
    }
    add_term(scheme, i, j, term);
    double* size = scheme.rounding.row(j) + i;
    store(size, load(size) + magnitude(slack) * (magnitude(level) + 4.0) * 0.25);
    store(scheme.system.slack.row(j) + i, load(scheme.system.slack.row(j) + i) + slack);
  }
}

}  // namespace hact::HACT_KERNELS
