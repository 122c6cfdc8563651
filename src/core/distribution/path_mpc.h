#pragma once

// Propensities to consume, for any kind of household. Expected consumption up to a horizon solves
// the Feynman-Kac equation dC/dt = c + Q C, and the propensity is its slope in wealth. Over a span
// of constant behaviour, C is taken from the Krylov space of one implicit step.

#include <functional>
#include <vector>

#include "core/distribution/behaviour.h"
#include "core/math/failure.h"

namespace hact {

// What differs between kinds of household.
struct PropensityScheme {
  // Prepares `solve` for implicit steps of length 1 / slack.
  std::function<void(const Behaviour&, double slack)> factor;
  // `solution` comes in as a guess, and `right` may be overwritten.
  std::function<void(const Behaviour&, Field& right, Field& solution)> solve;
  std::function<Field(const Field& expected_consumption)> slopes;

  // The Krylov space grows until no propensity changes by more than `tolerance` times its size plus
  // `floor`.
  double tolerance;
  double floor;
};

// Behaviour is `by_span[k]` over the span of length `lengths[k]`, and the spans together make up
// the horizon.
Field settle_propensities(const Model& model, const PropensityScheme& scheme,
                          const std::vector<Behaviour>& by_span, const std::vector<double>& lengths,
                          const Poll& poll);

}  // namespace hact
