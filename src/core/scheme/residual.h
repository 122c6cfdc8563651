#pragma once

// The parts of the residual that both schemes share.

#include <algorithm>
#include <limits>

#include "core/scheme/choice.h"
#include "core/scheme/scheme.h"

namespace hact::HACT_KERNELS {

// Nodes are taken in tiles, so that the passes over them find their numbers in the first cache.
inline constexpr int kTile = 128;

// The allowance for rounding, per unit of the terms that make up a residual. Each term comes from
// about a dozen operations and two elementary functions.
inline constexpr double kRounding = 16 * std::numeric_limits<double>::epsilon();

HACT_INLINE Lanes difference(const Value& value, int i, int j, int to_i, int to_j) {
  return (load(value.level.row(to_j) + to_i) - load(value.level.row(j) + i)) +
         (load(value.remainder.row(to_j) + to_i) - load(value.remainder.row(j) + i));
}

// Starts the residual with the terms of a node's own state. `rounding` collects their sizes.
HACT_INLINE void start_residual(Scheme& scheme, const Value& value, int i, int j,
                                const Felicity& felicity, Lanes gain, Lanes loss) {
  const TimeStep step = scheme.time_step;
  const Lanes level = load(value.level.row(j) + i);
  Lanes residual = felicity.flow + gain - loss;
  // Logs of consumption and slopes are good to rounding times their size, which psi amplifies.
  const double amplified = 0.25 + 0.25 * scheme.model.preferences.psi;
  Lanes size = magnitude(felicity.flow) + magnitude(gain) + magnitude(loss) +
               magnitude(felicity.weight) * (magnitude(level) + 4.0) * amplified;
  if (step.target != nullptr) {
    const Lanes gap = (load(step.target->level.row(j) + i) - level) +
                      (load(step.target->remainder.row(j) + i) - load(value.remainder.row(j) + i));
    residual += gap * step.rate;
    size += magnitude(gap) * step.rate;
  }
  store(scheme.residual.row(j) + i, residual);
  store(scheme.rounding.row(j) + i, size);
  store(scheme.system.slack.row(j) + i, felicity.weight + step.rate);
}

HACT_INLINE void add_term(Scheme& scheme, int i, int j, Lanes term) {
  store(scheme.residual.row(j) + i, load(scheme.residual.row(j) + i) + term);
  store(scheme.rounding.row(j) + i, load(scheme.rounding.row(j) + i) + magnitude(term));
}

HACT_INLINE void add_switching(Scheme& scheme, const Value& value, int first, int count) {
  const double power = nonzero(scheme.model.preferences.risk_power());
  const double inverse_power = 1.0 / power;
  int row = 0;
  for (const Link link : scheme.system.links) {
    for (int i = first; i < first + count; i += kLanes) {
      const Growth growth = exponential(difference(value, i, link.first, i, link.second) * power);
      const Lanes change = growth.expm1 * inverse_power;
      const Lanes back = link.rate_back / growth.exp;
      add_term(scheme, i, link.first, change * link.rate);
      add_term(scheme, i, link.second, -change * back);
      store(scheme.system.switching.row(row) + i, growth.exp * link.rate);
      store(scheme.system.switching.row(row + 1) + i, back);
    }
    row += 2;
  }
}

// Turns the sizes into rounding allowances, and raises `worst` to each node's misfit.
HACT_INLINE Lanes judge(Scheme& scheme, int j, int first, int count, Lanes worst) {
  const Lanes infinity = splat(std::numeric_limits<double>::infinity());
  for (int i = first; i < first + count; i += kLanes) {
    const Lanes size = load(scheme.rounding.row(j) + i);
    store(scheme.rounding.row(j) + i, size * kRounding);
    const Lanes unit = magnitude(load(scheme.system.slack.row(j) + i)) + size * kMisfitFloor;
    const Lanes misfit = (magnitude(load(scheme.residual.row(j) + i)) - size * kRounding) / unit;
    const Mask real = count_from(i) < splat(first + count);
    worst = at_least(worst, select(real, select(misfit < infinity, misfit, infinity), Lanes{}));
  }
  return worst;
}

HACT_INLINE Lanes finish_tile(Scheme& scheme, const Value& value, int first, int count,
                              Lanes worst) {
  add_switching(scheme, value, first, count);
  for (int j = 0; j < scheme.model.states(); ++j) worst = judge(scheme, j, first, count, worst);
  return worst;
}

}  // namespace hact::HACT_KERNELS
