#pragma once

#include <functional>

#include "core/distribution/motion.h"
#include "core/math/failure.h"

namespace hact {

// The share of a windfall that a household expects to consume within `horizon`, by the
// Feynman-Kac equation. An `amount` of zero gives the marginal share.
Field propensity_to_consume(const Model& model, const Behaviour& behaviour, double horizon,
                            double amount, const Poll& poll);

// Expected consumption up to the horizon, plus the expectation of `later` there: dC/dt = c + Q C,
// by BDF2 after one implicit Euler step.
Field cumulate_consumption(const Model& model, Motion& motion, const Behaviour& behaviour,
                           double horizon, int steps, Field later, const Poll& poll);

// Expected consumption's slopes in wealth: over `amount`, or at the margin if that is zero.
Field slopes_in_wealth(const Nodes& wealth, const Field& total, double amount);

// Propensities from any `cumulate`, which gives expected consumption up to the horizon with its
// steps cut into so many parts. `drift` is that at the start.
Field settle_propensities(const Model& model, const Field& drift, double horizon, double amount,
                          int first_parts, const std::function<Field(int)>& cumulate);

}  // namespace hact
