#include "core/hjb/newton.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/hjb/monotone.h"
#include "core/model/tail.h"

namespace hact {
namespace {

// Below this misfit the Jacobian hardly changes, and its factors can be kept.
constexpr double kReuseBelow = 1e-4;
// Times the discount rate: steps this short move nothing, so the method gives up.
constexpr double kFastestDamping = 1e12;
// Times the discount rate: damping this weak can be dropped.
constexpr double kSlowestDamping = 1e-6;
constexpr double kDampedGoal = 1e-7;  // The misfit of a damped step, which only starts the next
constexpr int kPlainSteps = 50;
constexpr int kGradualSteps = 400;

// Below this misfit a step of the paper's scheme needs no restraint.
constexpr double kNear = 0.01;

// Newton's method on value and policy together. Fast from a good start, but with no guarantee.
bool converge_plainly(Household& household, const Control& control, double goal, int most_steps) {
  // With many states a factorisation costs several evaluations, so it pays to keep one that works.
  const bool thrifty = household.model().states() > 4;
  double previous = std::numeric_limits<double>::infinity();
  for (int taken = 0; taken < most_steps; ++taken) {
    const double misfit = household.misfit = household.scheme.evaluate(household.value);
    if (!std::isfinite(misfit)) return false;
    household.record(control);
    // A start that is just good enough would hide a small change of prices from the outer search.
    // And where saving is near zero, the residual is the square of its error, which steps only
    // halve.
    const bool halving = misfit > 0.1 * previous && misfit < 0.5 * previous;
    if (misfit <= (taken == 0 || halving ? 0.0 : goal)) return true;
    household.count_iteration(control, misfit);
    household.find_step(!(thrifty && misfit < kReuseBelow && misfit < 0.02 * previous));
    previous = misfit;
    household.take_step(1.0, misfit > kNear);
  }
  return false;
}

// Follows the equation through fictitious time, in implicit steps that lengthen as they succeed and
// shorten as they fail. The value then stays near that of some finite horizon, and so keeps its
// shape. A real step in time is folded into the fictitious one.
void converge_gradually(Household& household, const Control& control) {
  Scheme& scheme = household.scheme;
  const TimeStep real = scheme.time_step;
  const double discount = scheme.terms.weight() + real.rate + scheme.age_step.rate;
  Value reached, target;
  double rate = 10.0 * discount;
  bool started = false;
  for (int attempt = 0; attempt < kGradualSteps && rate < kFastestDamping * discount; ++attempt) {
    const bool last = rate < kSlowestDamping * discount;
    reached = target = household.value;
    if (real.target != nullptr) {
      const double share = real.rate / (real.rate + rate);
      scheme.model.each(
          [&](int i, int j) { target.add(i, j, share * real.target->above(reached, i, j)); });
    }
    const TimeStepScope scope(scheme, last ? real : TimeStep{real.rate + rate, &target});
    const double goal = last ? control.misfit_goal() : kDampedGoal * discount / (discount + rate);
    // From a guess, steep powers of consumption can take many short steps.
    const int most_steps = !started ? 4 * kPlainSteps : last ? kPlainSteps : 15;
    if (converge_plainly(household, control, goal, most_steps)) {
      started = true;
      if (last) return;
      rate /= 3.0;
    } else {
      household.value = reached;
      rate *= 8.0;
    }
  }
  household.give_up(Stall("breakdown", {{"r", scheme.terms.r}}));
}

}  // namespace

void guess_value(Household& household, double own_share) {
  const Model& model = household.model();
  const Scheme& scheme = household.scheme;
  const Terms& terms = scheme.terms;
  std::vector<double> cash(model.states());
  double mean_cash = 0.0;
  for (int j = 0; j < model.states(); ++j) {
    cash[j] = scheme.budget.cash(0, j);
    if (scheme.chooses_hours()) {
      const double hours = hours_at_zero_saving(model, terms, scheme.budget.pay[j], cash[j]);
      cash[j] += scheme.budget.pay[j] * std::pow(hours, 1.0 - terms.progressivity);
    }
    mean_cash += terms.income->shares[j] * cash[j];
  }
  const double elasticity = far_elasticity(model, terms);
  model.each([&](int i, int j) {
    const double annuity = terms.weight() * (model.wealth[i] - model.wealth.front());
    const double income = (1.0 - own_share) * mean_cash + own_share * cash[j];
    household.value.set(i, j, elasticity * std::log(income + annuity));
  });
}

void solve_newton(Household& household, const Control& control) {
  do {
    if (converge_plainly(household, control, control.misfit_goal(), kPlainSteps)) continue;
    if (household.model().order == 1) {
      converge_monotonically(household, control);
    } else {
      // Under high risk aversion, any gap between states would swamp the equation.
      guess_value(household, 0.0);
      converge_gradually(household, control);
    }
  } while (household.raise_binding_cap(control));
}

}  // namespace hact
