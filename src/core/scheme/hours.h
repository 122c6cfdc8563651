#pragma once

// Choices of consumption and hours. Earnings are pay * hours^curvature, where the curvature is 1
// less the progressivity of the tax.

#include <cmath>

#include "core/scheme/plan.h"

namespace hact::HACT_KERNELS {

// Of the condition for hours: a few units in the last place
inline constexpr double kHoursPrecision = 1e-15;

// z = c - v(n). Hours do not depend on wealth.
class GhhChoice {
 public:
  static constexpr bool kChoosesHours = true;

  GhhChoice(const Scheme& scheme, int state)
      : composite_(scheme, state), effort_(scheme.terms, scheme.budget.pay[state]) {}

  HACT_INLINE Plan at(Lanes log_marginal_utility) const {
    return with_effort(composite_.at(log_marginal_utility));
  }

  HACT_INLINE Plan at_zero_saving(int node, Lanes cash, Mask wanted) const {
    const Lanes surplus = cash + (effort_.earnings - effort_.cost);
    return with_effort(composite_.at_zero_saving(node, surplus, wanted));
  }

 private:
  HACT_INLINE Plan with_effort(Plan plan) const {
    plan.spending += effort_.cost - effort_.earnings;
    plan.hours = splat(effort_.hours);
    plan.earnings = splat(effort_.earnings);
    return plan;
  }

  ConsumptionChoice composite_;
  Effort effort_;
};

// What the two choices whose hours depend on wealth share.
class Worker {
 public:
  static constexpr bool kChoosesHours = true;

 protected:
  Worker(Scheme& scheme, int state)
      : pay_(scheme.budget.pay[state]),
        curvature_(1.0 - scheme.terms.progressivity),
        scheme_(scheme),
        state_(state) {}

  // Few nodes have zero saving, so their hours are found one by one, and remembered.
  HACT_INLINE Lanes hours_for(int node, Mask wanted) const {
    double* known = scheme_.at_zero_saving.row(state_) + node;
    for (int lane = 0; lane < kLanes; ++lane) {
      if (wanted[lane] == 0 || known[lane] >= 0.0) continue;
      const double cash = scheme_.budget.cash(node + lane, state_);
      known[lane] = hours_at_zero_saving(scheme_.model, scheme_.terms, pay_, cash);
    }
    return at_least(load(known), Lanes{});
  }

  HACT_INLINE Lanes earnings_of(Lanes hours) const {
    if (curvature_ == 1.0) return hours * pay_;
    return exponential(logarithm(hours) * curvature_).exp * pay_;
  }

  double pay_;
  double curvature_;

 private:
  Scheme& scheme_;
  int state_;
};

// z^e / e = c^e / e - v(n)
class SeparableChoice : public Worker {
 public:
  SeparableChoice(Scheme& scheme, int state)
      : Worker(scheme, state),
        consumption_(scheme, state),
        convexity_(1.0 + 1.0 / scheme.terms.frisch),
        log_reward_(pay_ > 0.0 ? std::log(curvature_ * pay_ / scheme.terms.disutility) : 0.0) {}

  HACT_INLINE Plan at(Lanes log_marginal_utility) const {
    const Plan plan = consumption_.at(log_marginal_utility);
    if (!(pay_ > 0.0)) return plan;
    const Lanes log_hours =
        (log_marginal_utility + log_reward_) * (1.0 / (convexity_ - curvature_));
    const Lanes hours = exponential(log_hours).exp;
    const Lanes taxed = curvature_ == 1.0 ? hours : exponential(log_hours * curvature_).exp;
    return with_work(plan, hours, taxed * pay_);
  }

  HACT_INLINE Plan at_zero_saving(int node, Lanes cash, Mask wanted) const {
    const Lanes hours = hours_for(node, wanted), earnings = earnings_of(hours);
    return with_work(consumption_.at_zero_saving(node, cash + earnings, wanted), hours, earnings);
  }

 private:
  HACT_INLINE Plan with_work(Plan plan, Lanes hours, Lanes earnings) const {
    // By the first-order condition for hours.
    plan.separable_cost = earnings * (curvature_ / convexity_) / plan.inverse_elasticity;
    plan.spending -= earnings;
    plan.hours = hours;
    plan.earnings = earnings;
    return plan;
  }

  ConsumptionChoice consumption_;
  double convexity_;
  double log_reward_;
};

// z = c^share (1 - n)^(1 - share)
class LeisureChoice : public Worker {
 public:
  LeisureChoice(Scheme& scheme, int state)
      : Worker(scheme, state),
        psi_(scheme.model.preferences.psi),
        share_(scheme.terms.consumption_share),
        log_share_(std::log(share_)),
        bend_(1.0 - share_ * scheme.model.preferences.time_power()),
        log_price_(pay_ > 0.0 ? std::log(curvature_ * pay_ * share_ / (1.0 - share_)) : 0.0) {}

  HACT_INLINE Plan at(Lanes log_marginal_utility) const {
    // The log of consumption for a household that does not work.
    const Lanes log_idle = (log_share_ - log_marginal_utility) * (1.0 / bend_);
    if (!(pay_ > 0.0)) return plan_of(log_idle, Lanes{}, Lanes{});
    // With c = price * n^(curvature - 1) * (1 - n), the first-order condition is
    //   bend * (1 - curvature) * log n - log(1 - n) / psi = gap.
    const Lanes gap = (log_price_ - log_idle) * bend_;
    return curvature_ < 1.0 ? under_progressive_tax(gap) : under_flat_tax(gap, log_idle);
  }

  HACT_INLINE Plan at_zero_saving(int node, Lanes cash, Mask wanted) const {
    const Lanes hours = hours_for(node, wanted);
    return plan_of(log_or_nothing(cash + earnings_of(hours)), logarithm(1.0 - hours), hours);
  }

 private:
  // A curvature above 1 only arises within a derivative at 1, where one correction is exact.
  HACT_INLINE Plan under_flat_tax(Lanes gap, Lanes log_idle) const {
    const Mask works = gap > Lanes{};
    Lanes log_leisure = select(works, gap * -psi_, Lanes{}), log_marginal_pay{};
    if (curvature_ > 1.0) {
      const Lanes log_hours =
          logarithm(at_least(-exponential(log_leisure).expm1, splat(kLeastHours)));
      log_marginal_pay = select(works, log_hours * (curvature_ - 1.0), Lanes{});
      log_leisure = at_most(log_leisure - log_marginal_pay * (bend_ * psi_), Lanes{});
    }
    const Lanes log_working = log_leisure + log_marginal_pay + log_price_;
    return plan_of(select(works, log_working, log_idle), log_leisure,
                   0.0 - exponential(log_leisure).expm1);
  }

  // Newton's method in the log odds of hours. The condition is convex or concave in them, so it
  // converges from any start.
  HACT_INLINE Plan under_progressive_tax(Lanes gap) const {
    const double pull = bend_ * (1.0 - curvature_), push = 1.0 / psi_;
    Lanes odds = select(gap > Lanes{}, gap * psi_, gap * (1.0 / pull));
    for (int step = 0;; ++step) {
      const Lanes small = exponential(-magnitude(odds)).exp, log_sum = logarithm(1.0 + small);
      const Lanes log_hours = at_most(odds, Lanes{}) - log_sum;
      const Lanes log_leisure = at_most(-odds, Lanes{}) - log_sum;
      const Lanes hours = select(odds > Lanes{}, splat(1.0), small) / (1.0 + small);
      const Lanes miss = log_hours * pull - log_leisure * push - gap;
      if (step == 60 || !any(magnitude(miss) > (magnitude(gap) + push) * kHoursPrecision)) {
        return plan_of(log_price_ + log_hours * (curvature_ - 1.0) + log_leisure, log_leisure,
                       hours);
      }
      odds -= miss / ((1.0 - hours) * pull + hours * push);
    }
  }

  HACT_INLINE Plan plan_of(Lanes log_consumption, Lanes log_leisure, Lanes hours) const {
    const Lanes consumption = exponential(log_consumption).exp, earnings = earnings_of(hours);
    return {log_consumption * share_ + log_leisure * (1.0 - share_), consumption * (1.0 / share_),
            consumption - earnings, hours, earnings};
  }

  double psi_;
  double share_;
  double log_share_;
  double bend_;
  double log_price_;
};

}  // namespace hact::HACT_KERNELS
