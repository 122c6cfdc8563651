#pragma once

// Propensities to consume with one asset.

#include "core/distribution/path_mpc.h"

namespace hact {

// The share of a windfall that a household expects to consume within the spans of
// settle_propensities(). An `amount` of zero gives the marginal share.
Field propensity_along(const Model& model, const std::vector<Behaviour>& by_span,
                       const std::vector<double>& lengths, double amount, const Poll& poll);

// The same in a steady state.
inline Field propensity_to_consume(const Model& model, const Behaviour& behaviour, double horizon,
                                   double amount, const Poll& poll) {
  return propensity_along(model, {behaviour}, {horizon}, amount, poll);
}

// Expected consumption's slopes in wealth: over `amount`, or at the margin if that is zero.
Field slopes_in_wealth(const Nodes& wealth, const Field& total, double amount);

}  // namespace hact
