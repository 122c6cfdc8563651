#pragma once

// Propensities and panels with two assets.

#include "core/distribution/panel.h"

namespace hact {

// propensity_along(), out of a windfall in liquid wealth.
Field two_asset_propensity(const Model& model, const std::vector<Behaviour>& by_span,
                           const std::vector<double>& lengths, double amount, const Poll& poll);

// simulate_panel(), with illiquid wealth in `illiquid`. Between jumps, both assets follow their
// bilinear drifts by the midpoint rule, in steps that cross half a cell at most.
void simulate_two_assets(const Model& model, const Behaviour& behaviour, const Field* mass,
                         int households, const std::vector<double>& times, const Chance& chance,
                         const Poll& poll, const Panel& panel, double* illiquid);

}  // namespace hact
