#pragma once

// The risky holding k adds, by central differences,
//   max over k of premium k p - volatility^2 k^2 (gamma p^2 - u'' / u) / 2, with p = u' / u.

#include "core/model/tail.h"
#include "core/scheme/slopes.h"

namespace hact::HACT_KERNELS {

HACT_INLINE void add_portfolio(Scheme& scheme, int j, int first, int count, const Slopes& slopes) {
  const Terms& terms = scheme.terms;
  const Model& model = scheme.model;
  const double premium = terms.net_premium(), variance = terms.volatility * terms.volatility;
  // Beyond the top u is a power of wealth, which fixes its curvature there.
  const double far_aversion = model.preferences.gamma - 1.0 + 1.0 / far_elasticity(model, terms);
  const Lanes zero{};
  for (int k = 0; k < count; k += kLanes) {
    const int i = first + k, at = k + Slopes::kBefore;
    const Lanes above = load(scheme.stencil.inverse_step.row(0) + i);
    const Lanes below = load(scheme.stencil.inverse_step.row(0) + i - 1);
    const Lanes inverse_span = load(scheme.stencil.inverse_span.row(0) + i);
    const Lanes inverse_growth = load(slopes.inverse_growth + at - 1);
    const Lanes shrink = inverse_growth / (1.0 + inverse_growth);
    const Lanes ahead = load(slopes.slope + at), behind = load(slopes.slope + at - 1) * shrink;
    const Lanes share_ahead = select(below > zero, above / (above + below), zero);
    const Lanes slope = behind + share_ahead * (ahead - behind);
    const Lanes gamma = select(above > zero, splat(model.preferences.gamma), splat(far_aversion));
    const Lanes aversion = gamma * slope * slope - 2.0 * (ahead - behind) * inverse_span;

    Lanes most{};
    for (int lane = 0; lane < kLanes && i + lane < model.nodes(); ++lane) {
      most[lane] = terms.leverage * (model.wealth[i + lane] - model.wealth.front());
    }
    const Lanes reward = slope * premium, risk = aversion * variance;
    const Lanes interior = at_most(at_least(reward / risk, zero), most);
    const Lanes corner = select(reward > 0.5 * risk * most, most, zero);
    const Lanes holding = select(risk > zero, interior, corner);
    store(scheme.policy.risky.row(j) + i, holding);

    const Lanes spread = holding * holding * variance;
    const Lanes drift = holding * premium - spread * gamma * slope;
    const Lanes by_ahead = drift * share_ahead + spread * inverse_span;
    add_term(scheme, i, j, holding * (reward - 0.5 * risk * holding));
    double* size = scheme.rounding.row(j) + i;
    store(size, load(size) + spread * inverse_span * (ahead + behind));
    double* up = scheme.system.up.row(j) + i;
    double* down = scheme.system.down.row(j) + i;
    store(up, load(up) + by_ahead * (ahead + above));
    store(down, load(down) + (by_ahead - drift) * shrink * below);
  }
}

}  // namespace hact::HACT_KERNELS
