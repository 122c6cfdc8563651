#pragma once

// Propensities and panels over a life cycle, from behaviour at each of its ages.

#include "core/distribution/panel.h"

namespace hact {

// propensity_along() from age `k`. Consumption ends with life.
Field propensity_at_age(const Model& model, const std::vector<Behaviour>& by_age, int k,
                        double horizon, double amount, const Poll& poll);

// simulate_panel() for households drawn from `mass`, which is by age and sums to 1 over all. Their
// `ages` are written like their wealth.
void simulate_lives(const Model& model, const std::vector<Behaviour>& by_age,
                    const std::vector<Field>& mass, int households,
                    const std::vector<double>& times, const Chance& chance, const Poll& poll,
                    const Panel& panel, double* ages);

}  // namespace hact
