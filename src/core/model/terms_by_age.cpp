#include "core/model/terms_by_age.h"

#include <algorithm>
#include <cmath>

#include "core/math/root.h"
#include "core/model/feasibility.h"

namespace hact {
namespace {

constexpr double kFarthestLimit = 1e12;  // In units of income: the search for a limit ends here.
// In those units: a limit this small is zero but for rounding.
constexpr double kZeroLimit = 1e-14;
// At the limit, the poorest keep this share of their income to live on.
constexpr double kKept = 1e-3;

// Those who choose their hours are asked for less, since near the most they could earn their
// composite has no finite log: this share of full-time pay, or with separable hours of usual pay.
constexpr double kLeisureRepays = 0.9;
constexpr double kSeparableRepays = 0.5;

// The most that the poorest can repay per unit of time, with wealth at `limit`.
double repayment(const Model& model, Terms terms, double limit, Budget& budget) {
  terms.w *= 1.0 - kKept;
  terms.transfer -= kKept * std::abs(terms.transfer);
  terms.limit_shift = limit - model.wealth.front();
  budget.fill(model, {model.wealth.front()}, terms);
  std::vector<double> resources = resources_at_limit(model, terms, budget);
  for (int j = 0; j < model.states(); ++j) {
    const double pay = budget.pay[j];
    if (model.parts.hours == Hours::kLeisure) resources[j] -= (1.0 - kLeisureRepays) * pay;
    if (std::isfinite(resources[j])) continue;
    const double hours = hours_at_zero_saving(model, terms, pay, 0.0);
    resources[j] =
        budget.cash(0, j) + kSeparableRepays * pay * std::pow(hours, 1.0 - terms.progressivity);
  }
  return *std::min_element(resources.begin(), resources.end());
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
  double late = 0.0;
  for (int k = life.size() - 1; k >= 0; --k) {
    const double ahead = life.ends(k) ? 0.0 : 0.5 * life.grid.step(k) / life.width(k);
    const double cohort = life.width(k) * life.survival[k];
    const auto speed = [&](double early, double own) {
      return (life.entering[k + 1] * (late - own) + life.entering[k] * (own - early)) / cohort;
    };
    const auto between = [&](double early) { return late + ahead * (early - late); };
    const auto spare = [&](double early) {
      const double own = between(early);
      return repayment(model, by_age[k], std::max(own, loosest), budget) - speed(early, own);
    };
    double early = loosest;
    if (late > loosest || spare(early) < 0.0) {
      early = scale *
              rising_root([&](double x) { return spare(scale * x); }, late / scale, kFarthestLimit);
      if (std::abs(early) < kZeroLimit * scale) early = 0.0;
    }
    const double own = std::max(between(early), loosest);
    early = std::max(early, loosest);
    by_age[k].limit_shift = own - lower;
    by_age[k].limit_speed = speed(early, own);
    late = early;
  }
}

}  // namespace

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
