#include "core/model/terms_by_age.h"

#include <algorithm>
#include <cmath>

#include "core/math/dense.h"
#include "core/math/root.h"
#include "core/model/feasibility.h"

namespace hact {
namespace {

constexpr double kFarthestLimit = 1e12;  // In units of income: the search for a limit ends here.
// In those units: a limit this small is zero but for rounding.
constexpr double kZeroLimit = 1e-14;
// At the limit, the poorest keep this share of their income to live on.
constexpr double kKept = 1e-3;

// Nodes move with the limit, and the faster they do the larger is the error. So those who choose
// their hours are first asked for less than they could repay: all but this share of full-time pay,
// or with separable hours this share of usual pay. Each loosening changes those by its factor.
constexpr double kLeisureKept = 0.1, kLeisureLoosening = 0.1;
constexpr double kSeparableRepays = 0.5, kSeparableLoosening = 2.0;
constexpr int kMostLeisureLoosenings = 2, kMostSeparableLoosenings = 5;

// With psi above 1, separable hours can cost all of the composite: z^e = c^e - e v(n). This is the
// most that earnings can exceed the consumption that makes up for them.
double most_earned_net(const Model& model, const Terms& terms, double pay) {
  const double e = model.preferences.time_power(), convexity = 1.0 + 1.0 / terms.frisch;
  if (e <= 0.0) return INFINITY;
  const double curvature = 1.0 - terms.progressivity, power = convexity / e;
  const double log_cost = std::log(e * terms.disutility / convexity) / e;
  const double log_hours = (std::log(curvature * pay / power) - log_cost) / (power - curvature);
  return pay * std::exp(curvature * log_hours) * (1.0 - curvature / power);
}

// The most that a household in each state can repay per unit of time, with wealth at `limit`.
Series repayments(const Model& model, Terms terms, double limit, Budget& budget) {
  terms.w *= 1.0 - kKept;
  terms.transfer -= kKept * std::abs(terms.transfer);
  terms.limit_shift = limit - model.wealth.front();
  terms.limit_speed = 0.0;
  budget.fill(model, {model.wealth.front()}, terms);
  Series resources = resources_at_limit(model, terms, budget);
  const int loosenings = model.grid.loosenings;
  for (int j = 0; j < model.states(); ++j) {
    const double pay = budget.pay[j];
    if (model.parts.hours == Hours::kLeisure)
      resources[j] -= kLeisureKept * std::pow(kLeisureLoosening, loosenings) * pay;
    if (std::isfinite(resources[j])) continue;
    const double hours = hours_at_zero_saving(model, terms, pay, 0.0);
    const double usual = pay * std::pow(hours, 1.0 - terms.progressivity);
    resources[j] = budget.cash(0, j) +
                   std::min(kSeparableRepays * std::pow(kSeparableLoosening, loosenings) * usual,
                            (1.0 - kKept) * most_earned_net(model, terms, pay));
  }
  return resources;
}

void tighten_limits(const Model& model, std::vector<Terms>& by_age) {
  const LifeCycle& life = *model.parts.life;
  const Terms& first = by_age.front();
  const double lower = model.wealth.front();
  // An estate below this would be worth less than nothing to consume.
  const bool bequeaths =
      first.bequest > 0.0 && *std::max_element(life.mortality.begin(), life.mortality.end()) > 0.0;
  const double loosest = bequeaths ? std::max(lower, -first.bequest_shift) : lower;
  const double scale = first.w * first.income->mean + std::abs(first.transfer);
  Budget budget(model, {lower});
  // The limit moves between the edges of the cells in which cohorts age, so that its speed keeps
  // their budgets exact. `late` is the limit at a cell's later edge, and `early` at the other.
  Series edges(life.size() + 1);
  const auto speed = [&](int k, double early, double own) {
    return (life.entering[k + 1] * (edges[k + 1] - own) + life.entering[k] * (own - early)) /
           (life.width(k) * life.survival[k]);
  };
  for (int k = life.size() - 1; k >= 0; --k) {
    const double late = edges[k + 1];
    const double ahead = life.ends(k) ? 0.0 : 0.5 * life.grid.step(k) / life.width(k);
    const auto between = [&](double early) { return late + ahead * (early - late); };
    const auto spare = [&](double early) {
      const double own = between(early);
      const Series most = repayments(model, by_age[k], std::max(own, loosest), budget);
      return *std::min_element(most.begin(), most.end()) - speed(k, early, own);
    };
    double early = loosest;
    if (late > loosest || spare(early) < 0.0) {
      early = scale *
              rising_root([&](double x) { return spare(scale * x); }, late / scale, kFarthestLimit);
      if (std::abs(early) < kZeroLimit * scale) early = 0.0;
    }
    const double own = std::max(between(early), loosest);
    edges[k] = std::max(early, loosest);
    by_age[k].limit_shift = own - lower;
    by_age[k].limit_speed = speed(k, edges[k], own);
  }
  // Cohorts reach an edge by extrapolation. Unless the limit does so too, its corner shows in their
  // wealth.
  for (int k = 1; k < life.size(); ++k) {
    if (life.starts(k)) continue;
    const double carried = life.overshoot(k) * life.survival[k - 1], edge = edges[k + 1] - lower;
    // In this form, a limit that stands still does so to the last digit.
    const double own =
        edge + (by_age[k - 1].limit_shift - edge) * carried / (life.entering[k + 1] + carried);
    by_age[k].limit_shift = own;
    by_age[k].limit_speed = speed(k, edges[k], own + lower);
  }
}

}  // namespace

double fastest_switching(const Terms& terms) {
  double fastest = 0.0;
  for (int j = 0; j < terms.income->states(); ++j)
    fastest = std::max(fastest, terms.income->exit_rate(j));
  return fastest;
}

bool can_loosen(const Model& model) {
  const Hours hours = model.parts.hours;
  const int most = hours == Hours::kLeisure     ? kMostLeisureLoosenings
                   : hours == Hours::kSeparable ? kMostSeparableLoosenings
                                                : 0;
  return model.parts.life && model.grid.loosenings < most;
}

std::vector<Terms> terms_by_age(const Model& model, const Terms& terms) {
  const LifeCycle& life = *model.parts.life;
  auto frozen = std::make_shared<Income>(*terms.income);
  frozen->generator = Square(model.states());
  frozen->links.clear();

  std::vector<Terms> by_age(life.size(), terms);
  double next = terms.bequest, after = next;
  for (int k = life.size() - 1; k >= 0; --k) {
    Terms& own = by_age[k];
    own.age = life.grid.time(k);
    own.mortality = life.mortality[k];
    own.retired = life.retired[k];
    own.profile = own.retired ? 0.0 : life.profile[k];
    if (own.retired) own.income = frozen;
    const Stride stride = stride_to_age(life, k);
    const double history = stride.history(next, after);
    after = next;
    next = (stride.rate * history + 1.0 + own.mortality * own.bequest) /
           (stride.rate + own.discount());
    own.inverse_annuity = 1.0 / next;
  }
  tighten_limits(model, by_age);
  return by_age;
}

}  // namespace hact
