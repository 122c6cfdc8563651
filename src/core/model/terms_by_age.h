#pragma once

#include <vector>

#include "core/model/model.h"

namespace hact {

// The step that reaches an age from the two after it. After a jump, implicit Euler damps what that
// has set off, but is of first order, and a table's many small jumps would add up its error. There
// the jump's two ages give the slope instead, which makes the step the trapezoidal rule.
inline Stride stride_to_age(const LifeCycle& life, int k) {
  if (k + 1 == life.size()) return {1.0 / life.grid.step(k), 0.0};
  return life.precedes_mild_jump[k + 1] ? two_step_stride(life.grid.step(k), life.grid.step(k + 1))
                                        : life.grid.backward(k);
}

// What households of a life cycle face at each age. The weight on the present is 1 / A, where
//   A' = (rho + mortality) A - 1 - mortality * bequest,
// and A ends at `bequest`. The borrowing limit tightens to what the poorest can still repay, and so
// is above zero if they must save for what lies ahead.
std::vector<Terms> terms_by_age(const Model& model, const Terms& terms);

// The highest rate at which households leave an income state.
double fastest_switching(const Terms& terms);

// Whether that limit still asks less of hours than households could give.
bool can_loosen(const Model& model);

// Whether the limit lets households be born with nothing.
inline bool allows_birth(const Model& model, const std::vector<Terms>& by_age) {
  return model.wealth.front() + by_age.front().limit_shift <= 0.0;
}

}  // namespace hact
