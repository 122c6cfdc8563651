#pragma once

// The choice of consumption in the paper's scheme, for a vector of nodes at a time. plan.h has the
// choices of the second-order scheme.

#include <cmath>

#include "core/math/elementary.h"
#include "core/model/model.h"

namespace hact::HACT_KERNELS {

// B(a, z) = expm1(a z) / a reaches its limit z, to the last digit, long before a is this small.
// Standing in for zero, it spares gamma = 1 and psi = 1 a branch.
inline double nonzero(double power) { return power == 0.0 ? 0x1p-80 : power; }

struct Tastes {
  Tastes(const Preferences& preferences, double weight, double consumption_cap)
      : psi(preferences.psi),
        rho(weight),
        log_rho(std::log(rho)),
        power(nonzero(preferences.time_power())),
        rho_over_power(rho / power),
        cap(consumption_cap),
        log_cap(std::log(cap)) {}

  double psi, rho, log_rho, power, rho_over_power, cap, log_cap;
};

// The marginal value of wealth in one direction, in units of the log certainty equivalent.
struct Margin {
  Lanes slope;
  Lanes log_slope;
  Mask open;  // False where a state constraint closes this direction.
};

struct Felicity {
  Lanes flow;    // rho B(1 - 1 / psi, log c - l)
  Lanes weight;  // Minus its derivative in l: the rate at which the future is discounted.
};

struct UpwindChoice {
  Lanes save;
  Lanes dissave;
  Felicity felicity;
};

HACT_INLINE Felicity felicity(const Tastes& tastes, Lanes log_ratio) {
  const Growth growth = exponential(log_ratio * tastes.power);
  return {growth.expm1 * tastes.rho_over_power, growth.exp * tastes.rho};
}

// The log ratio of consumption to the certainty equivalent at which marginal utility meets a slope.
HACT_INLINE Lanes wanted(const Tastes& tastes, Lanes level, const Margin& margin) {
  return (tastes.log_rho - margin.log_slope - level) * tastes.psi;
}

// As in the paper, saving and dissaving are chosen separately and zero saving is subtracted once.
// Zero saving is infeasible where `cash` is negative, and the household then always dissaves.
HACT_INLINE UpwindChoice choose(const Tastes& tastes, Lanes level, Lanes cash, Lanes log_cash,
                                const Margin& forward, const Margin& backward) {
  const Lanes zero{};
  const Lanes idle = select(cash > zero, log_cash - level, splat(kLogOfNothing));
  const Lanes saver = wanted(tastes, level, forward);
  const Lanes ceiling = tastes.log_cap - level;
  const Mask capped = (wanted(tastes, level, backward) >= ceiling) | (backward.slope <= zero);
  const Lanes spender = select(capped, ceiling, wanted(tastes, level, backward));
  const Mask saves = forward.open & (saver < idle) & (forward.slope > zero);
  const Mask dissaves = backward.open & (spender > idle);

  UpwindChoice choice{};
  choice.felicity = felicity(tastes, select(dissaves, spender, select(saves, saver, idle)));
  // By the first-order condition, weight = slope * consumption.
  const Lanes consumption =
      choice.felicity.weight / select(dissaves, backward.slope, forward.slope);
  choice.dissave = select(dissaves, select(capped, splat(tastes.cap), consumption) - cash, zero);
  choice.save = select(saves, cash - consumption, zero);

  const Mask convex = saves & dissaves;
  if (any(convex)) {
    const Felicity saving = felicity(tastes, saver), unmoved = felicity(tastes, idle);
    choice.save = select(convex, cash - saving.weight / forward.slope, choice.save);
    choice.felicity.flow += select(convex, saving.flow - unmoved.flow, zero);
    choice.felicity.weight += select(convex, saving.weight - unmoved.weight, zero);
  }
  choice.save = at_least(choice.save, zero);
  choice.dissave = at_least(choice.dissave, zero);
  return choice;
}

}  // namespace hact::HACT_KERNELS
