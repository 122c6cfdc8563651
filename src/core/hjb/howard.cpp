#include "core/hjb/howard.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/hjb/barriers.h"

namespace hact {
namespace {

// The paper's test on successive policies, with each change relative to consumption.
class PolicyWatch {
 public:
  explicit PolicyWatch(const Scheme& scheme)
      : scheme_(scheme), save_(scheme.model.field()), dissave_(scheme.model.field()) {}

  // The change since the last call; the first call compares with zero saving.
  double change() {
    const Policy& policy = scheme_.policy;
    double sum = 0.0;
    for (int j = 0; j < save_.rows(); ++j) {
      double forward = 0.0, backward = 0.0;
      for (int i = 0; i < save_.nodes(); ++i) {
        const double unit = 1.0 / scheme_.consumption(i, j);
        forward = std::max(forward, std::abs(unit * (policy.save(i, j) - save_(i, j))));
        backward = std::max(backward, std::abs(unit * (policy.dissave(i, j) - dissave_(i, j))));
      }
      sum += forward + backward;
    }
    save_ = policy.save;
    dissave_ = policy.dissave;
    return sum;
  }

 private:
  const Scheme& scheme_;
  Field save_;
  Field dissave_;
};

template <class Barrier>
void start_at(Household& household, Barrier barrier) {
  const Model& model = household.model();
  household.model().each([&](int i, int j) {
    household.value.set(i, j, std::log(barrier(model, household.scheme.terms, model.wealth[i])));
  });
}

// Newton's method in V, for the value of the current policy.
void evaluate_policy(Household& household, const Control& control) {
  Scheme& scheme = household.scheme;
  for (;;) {
    const double misfit = scheme.evaluate(household.value, {false});
    if (misfit <= 0.1 * control.misfit_goal()) return;
    household.count_iteration(control, misfit);
    household.step_in_power(scheme.model.preferences.risk_power());
    scheme.reprice_policy(household.step, 1.0);
  }
}

void howard_newton(Household& household, const Control& control) {
  Scheme& scheme = household.scheme;
  // Newton's first step from below can overshoot far; consuming one's own cash is a nearer start.
  household.model().each(
      [&](int i, int j) { household.value.set(i, j, std::log(scheme.budget.cash(i, j))); });
  scheme.impose_policy(0.0, household.value.level);
  PolicyWatch watch(scheme);
  for (;;) {
    evaluate_policy(household, control);
    household.record(control);
    const double misfit = scheme.evaluate(household.value);
    if (watch.change() < control.tol_consumption && misfit <= control.misfit_goal()) return;
    household.count_iteration(control, misfit);
  }
}

// The map Gamma of the paper: the HJB equation with the aggregator's value frozen, solved by
// Howard's algorithm. Divided by (1 - gamma) V, that equation is the scheme itself with the level
// frozen + (l - frozen) / theta inside the aggregator, and for a given policy it is linear in V.
void apply_frozen_map(Household& household, const Control& control, const Value& frozen,
                      Field& level, PolicyWatch& watch) {
  Scheme& scheme = household.scheme;
  const Preferences& preferences = scheme.model.preferences;
  const double inverse_theta = 1.0 / preferences.theta();
  level = frozen.level;
  // Going down, the last value need not be a subsolution, so the paper restarts from zero saving.
  const bool restart = control.method == Method::kHtkDown;
  if (restart) scheme.impose_policy(0.0, level);
  double misfit = scheme.evaluate(household.value, {!restart, &level});
  watch.change();
  do {
    household.count_iteration(control, misfit);
    level.each([&](int i, int j) { scheme.system.slack(i, j) *= inverse_theta; });
    household.step_in_power(preferences.risk_power());
    level.each([&](int i, int j) {
      level(i, j) = frozen.level(i, j) + inverse_theta * household.value.above(frozen, i, j);
    });
    misfit = scheme.evaluate(household.value, {true, &level});
  } while (!(watch.change() < control.tol_consumption && misfit <= control.misfit_goal()));
}

void howard_tarski_kantorovich(Household& household, const Control& control) {
  const Preferences& preferences = household.model().preferences;
  start_at(household, control.method == Method::kHtkUp ? lower_barrier : upper_barrier);
  household.record(control);
  Value frozen = household.value;
  Field level = frozen.level;
  PolicyWatch watch(household.scheme);
  for (;;) {
    apply_frozen_map(household, control, frozen, level, watch);
    household.record(control);
    double change = 0.0;
    level.each([&](int i, int j) {
      change = std::max(change, std::abs(household.value.above(frozen, i, j)));
    });
    // The relative change of V. The loop contracts at about 1 - theta, hence the division.
    const double remaining = -preferences.risk_power() * change / preferences.theta();
    if (remaining < control.tol_value &&
        household.scheme.evaluate(household.value) <= control.misfit_goal()) {
      return;
    }
    frozen = household.value;
  }
}

}  // namespace

void require_paper_preferences(const Model& model, Method method) {
  const Preferences& preferences = model.preferences;
  if (preferences.gamma <= 1.0 || preferences.psi >= 1.0) {
    throw Failure("outside_paper_preferences",
                  {{"gamma", preferences.gamma}, {"psi", preferences.psi}});
  }
  // CRRA utility has theta = 1 only up to rounding.
  const bool late =
      preferences.gamma * preferences.psi <= 1.0 + 8 * std::numeric_limits<double>::epsilon();
  if (late != (method == Method::kHowardNewton)) {
    throw Failure(late ? "needs_howard_newton" : "needs_htk", {{"theta", preferences.theta()}});
  }
}

void require_paper_terms(const Model& model, const Terms& terms) {
  const double income = terms.pay(terms.income->lowest) + terms.transfer;
  const double r = model.net_return(terms);
  const double lower = model.wealth.front();
  if (!(r > 0.0 && r < terms.rho && income > 0.0 && terms.rho * lower + income > 0.0)) {
    throw Failure("outside_paper_terms",
                  {{"r", r}, {"rho", terms.rho}, {"income", income}, {"lower", lower}});
  }
}

void solve_as_in_paper(Household& household, const Control& control) {
  require_paper_terms(household.model(), household.scheme.terms);
  do {
    household.iterates.clear();
    if (control.method == Method::kHowardNewton) {
      howard_newton(household, control);
    } else {
      howard_tarski_kantorovich(household, control);
    }
  } while (household.raise_binding_cap(control));
}

}  // namespace hact
