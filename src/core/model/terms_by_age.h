#pragma once

#include <vector>

#include "core/model/model.h"

namespace hact {

// The step that reaches an age from the two after it.
inline Stride stride_to_age(const LifeCycle& life, int k) {
  return k + 1 == life.size() ? Stride{1.0 / life.grid.step(k), 0.0} : life.grid.backward(k);
}

// What households of a life cycle face at each age. The weight on the present is 1 / A, where
//   A' = (rho + mortality) A - 1 - mortality * bequest,
// and A ends at `bequest`. The borrowing limit tightens to what the poorest can still repay, and so
// is above zero if they must save for what lies ahead.
std::vector<Terms> terms_by_age(const Model& model, const Terms& terms);

// Whether the limit lets households be born with nothing.
inline bool allows_birth(const Model& model, const std::vector<Terms>& by_age) {
  return model.wealth.front() + by_age.front().limit_shift <= 0.0;
}

}  // namespace hact
