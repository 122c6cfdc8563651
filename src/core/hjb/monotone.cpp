#include "core/hjb/monotone.h"

#include <algorithm>
#include <cmath>

#include "core/model/feasibility.h"
#include "core/model/tail.h"

namespace hact {
namespace {

constexpr double kFirstValueTolerance = 1e-3;  // The simple policy need only be valued roughly.

// A flat value so low that it is a subsolution under a simple policy.
void start_below(Household& household) {
  Scheme& scheme = household.scheme;
  const Model& model = scheme.model;
  const Terms& terms = scheme.terms;
  const std::vector<double> resources = resources_at_limit(model, terms, scheme.budget);
  const std::vector<double> gaps =
      destitution_gaps(model, terms, resources).value_or(std::vector<double>());
  if (gaps.empty()) throw Stall("breakdown", {{"r", terms.r}});
  double floor = std::log(income_scale(model, terms));
  if (const Value* target = scheme.time_step.target) {
    target->level.each([&](int i, int j) { floor = std::min(floor, target->level(i, j)); });
  }
  const double r = model.net_return(terms);
  const double spending =
      std::max(limiting_mpc(model, terms) - r, 0.1 * terms.weight() - std::min(r, 0.0));
  // Doubles reach down to exp(-745).
  for (int drop = 0; drop < 700; ++drop) {
    household.model().each(
        [&](int i, int j) { household.value.set(i, j, floor - drop + (i == 0 ? gaps[j] : 0.0)); });
    scheme.impose_policy(spending, household.value.level);
    bool below = std::isfinite(scheme.evaluate(household.value, {false}));
    household.model().each([&](int i, int j) {
      below = below && (scheme.residual(i, j) >= 0.0 || (i == 0 && gaps[j] < 0.0));
    });
    if (below) return;
  }
  throw Stall("breakdown", {{"r", terms.r}});
}

}  // namespace

void converge_monotonically(Household& household, const Control& control) {
  Scheme& scheme = household.scheme;
  const Preferences& preferences = scheme.model.preferences;
  const double power = std::min({0.0, preferences.risk_power(), preferences.time_power()});
  start_below(household);
  // Valuing the simple policy first gives the value a slope, from which to choose better ones.
  for (double change = 1.0; change > kFirstValueTolerance;) {
    household.count_iteration(control, scheme.evaluate(household.value, {false}));
    change = household.step_in_power(power);
    scheme.reprice_policy(household.step, 1.0);
  }
  for (;;) {
    const double misfit = scheme.evaluate(household.value);
    household.record(control);
    if (misfit <= control.misfit_goal()) return;
    household.count_iteration(control, misfit);
    household.step_in_power(power);
  }
}

}  // namespace hact
