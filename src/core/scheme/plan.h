#pragma once

// What the choices of the second-order scheme have in common. A choice is a class with
//   Choice(scheme, state)
//   Plan at(log of the marginal utility of consumption)
//   Plan at_zero_saving(node, cash, lanes wanted)
//   kChoosesHours
// Its derivatives need no code: the envelope theorem gives the equation's, and Linearised
// differences the rest.

#include "core/scheme/choice.h"
#include "core/scheme/scheme.h"

namespace hact::HACT_KERNELS {

struct Plan {
  Lanes log_composite;
  Lanes inverse_elasticity;  // Of the composite in spending: z / (dz / dc)
  Lanes spending;            // Consumption less the earnings of chosen hours
  Lanes hours{};
  Lanes earnings{};
  Lanes separable_cost{};  // The disutility of hours, over z^e
};

template <class Choice>
HACT_INLINE Plan select(Mask mask, const Plan& yes, const Plan& no) {
  Plan plan{select(mask, yes.log_composite, no.log_composite),
            select(mask, yes.inverse_elasticity, no.inverse_elasticity),
            select(mask, yes.spending, no.spending)};
  if constexpr (Choice::kChoosesHours) {
    plan.hours = select(mask, yes.hours, no.hours);
    plan.earnings = select(mask, yes.earnings, no.earnings);
    plan.separable_cost = select(mask, yes.separable_cost, no.separable_cost);
  }
  return plan;
}

struct Worth {
  Felicity felicity;
  Lanes slope;  // The slope of the log certainty equivalent at which the plan is the best
};

HACT_INLINE Worth worth_of(const Tastes& tastes, const Plan& plan, Lanes level) {
  Felicity enjoyed = felicity(tastes, plan.log_composite - level);
  const Lanes slope = enjoyed.weight / plan.inverse_elasticity;
  const Lanes cost = enjoyed.weight * plan.separable_cost;
  return {{enjoyed.flow - cost, enjoyed.weight - cost * tastes.power}, slope};
}

HACT_INLINE Lanes log_or_nothing(Lanes x) {
  return select(x > Lanes{}, logarithm(x), splat(kLogOfNothing));
}

// Consumption alone.
class ConsumptionChoice {
 public:
  static constexpr bool kChoosesHours = false;

  ConsumptionChoice(const Scheme& scheme, int) : psi_(scheme.model.preferences.psi) {}

  HACT_INLINE Plan at(Lanes log_marginal_utility) const {
    const Lanes log_consumption = log_marginal_utility * -psi_;
    const Lanes consumption = exponential(log_consumption).exp;
    return {log_consumption, consumption, consumption};
  }

  HACT_INLINE Plan at_zero_saving(int, Lanes cash, Mask) const {
    return {log_or_nothing(cash), at_least(cash, splat(kTiny)), cash};
  }

 private:
  double psi_;
};

}  // namespace hact::HACT_KERNELS
