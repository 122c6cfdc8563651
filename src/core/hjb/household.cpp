#include "core/hjb/household.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/math/box_cox.h"
#include "core/model/tail.h"

namespace hact {
namespace {

// A step leaves at least this share of exp(power * l), or rounding could turn it negative.
constexpr double kLeastShareLeft = 1e-6;
// Relative to wealth and income, a smaller cell is lost to rounding.
constexpr double kLeastCell = 1e-15;
constexpr double kCapSlack = 1e-9;  // Consumption this near its cap is at it, but for rounding.
// Times natural consumption: only a value that falls with wealth asks for more.
constexpr double kHighestCap = 1e12;
constexpr double kMostStoredValues = 2e7;

double most_cash(const Scheme& scheme) {
  const Field& cash = scheme.budget.cash;
  double most = cash(0, 0);
  for (int j = 0; j < cash.rows(); ++j)
    most = std::max({most, cash(0, j), cash(cash.nodes() - 1, j)});
  return most;
}

// Roughly what the richest household consumes.
double natural_consumption(const Scheme& scheme) {
  const Model& model = scheme.model;
  const double mpc = std::max(limiting_mpc(model, scheme.terms), scheme.terms.weight());
  return most_cash(scheme) + mpc * (model.wealth.back() - model.wealth.front());
}

}  // namespace

Household::Household(Model on)
    : scheme(std::move(on)),
      value(scheme.model),
      solver(scheme.model.nodes(), scheme.model.states(), scheme.model.order),
      step(scheme.model.field()) {}

void Household::face(const Terms& terms, const Control& control) {
  scheme.face(terms);
  if (control.consumption_cap && *control.consumption_cap <= most_cash(scheme)) {
    throw Failure("cap_binds", {{"cap", *control.consumption_cap}});
  }
  scheme.cap = control.consumption_cap.value_or(30.0 * natural_consumption(scheme));
  iterations = 0;
  iterates.clear();
}

void Household::find_step(bool refactor) {
  if (refactor || !solver.factored()) solver.factor(scheme.system);
  step = scheme.residual;
  solver.solve(step);
}

void Household::take_step(double length, bool restrained) {
  if (!restrained && model().order == 1) return value.add(step, length);
  // Most steps need no restraint, and finding that out has no chain of dependence.
  bool is_safe = length == 1.0;
  for (int j = 0; j < model().states() && is_safe; ++j) {
    const double* change = step.row(j);
    const double* level = value.level.row(j);
    int unsafe = static_cast<int>(!(std::abs(change[0]) <= 1.0));
    for (int i = 1; i < model().nodes(); ++i) {
      unsafe |= static_cast<int>(change[i - 1] - change[i] > 0.4 * (level[i] - level[i - 1])) |
                static_cast<int>(!(std::abs(change[i]) <= 1.0));
    }
    is_safe = unsafe == 0;
  }
  if (is_safe) return value.add(step, 1.0);

  double longest = 1.0;
  for (int j = 0; j < model().states(); ++j) {
    double* change = step.row(j);
    for (int i = 0; i < model().nodes(); ++i) {
      change[i] *= length;
      if (i > 0) change[i] = std::max(change[i], change[i - 1] - 0.5 * value.rise(i - 1, j));
      longest = std::max(longest, std::abs(change[i]));
    }
  }
  value.add(step, 1.0 / longest);
}

double Household::step_in_power(double power) {
  model().each([&](int i, int j) { scheme.system.slack(i, j) -= power * scheme.residual(i, j); });
  find_step();
  // Shortening the whole step keeps a subsolution a subsolution.
  double deepest = 0.0;
  model().each([&](int i, int j) { deepest = std::max(deepest, -power * step(i, j)); });
  const double length = std::min(1.0, (1.0 - kLeastShareLeft) / deepest);
  double largest = 0.0;
  model().each([&](int i, int j) {
    step(i, j) = box_cox_inverse(power, length * step(i, j));
    value.add(i, j, step(i, j));
    largest = std::max(largest, std::abs(step(i, j)));
  });
  return largest;
}

void Household::give_up(const Stall& stall) const {
  const Nodes& wealth = model().wealth;
  const double lifetime_income = income_scale(model(), scheme.terms) / scheme.terms.discount();
  for (int i = 1; i < model().nodes(); ++i) {
    const double cell = wealth[i] - wealth[i - 1];
    if (cell < kLeastCell * (std::abs(wealth[i]) + lifetime_income)) {
      throw Failure("steps_below_rounding", {{"step", cell}, {"wealth", wealth[i]}});
    }
  }
  throw Stall(stall);
}

void Household::count_iteration(const Control& control, double reached) {
  control.poll();
  if (!std::isfinite(reached)) give_up(Stall("breakdown", {{"r", scheme.terms.r}}));
  if (iterations >= control.max_iterations) {
    give_up(Stall("iteration_limit",
                  {{"iterations", iterations}, {"misfit", reached}, {"r", scheme.terms.r}}));
  }
  ++iterations;
}

void Household::record(const Control& control) {
  if (!control.keep_iterates) return;
  const double stored = static_cast<double>(iterates.size()) * model().nodes() * model().states();
  if (stored > kMostStoredValues) throw Failure("too_many_iterates", {{"most", kMostStoredValues}});
  iterates.push_back(value.level);
}

bool Household::raise_binding_cap(const Control& control) {
  // Only the paper's scheme needs a cap to keep its iterates finite.
  if (model().order == 2 && !control.consumption_cap) return false;
  const double nearly_cap = (1.0 - kCapSlack) * scheme.cap;
  bool binds = false;
  model().each([&](int i, int j) { binds |= scheme.consumption(i, j) >= nearly_cap; });
  if (!binds) return false;
  if (control.consumption_cap) throw Failure("cap_binds", {{"cap", scheme.cap}});
  if (scheme.cap > kHighestCap * natural_consumption(scheme))
    give_up(Stall("breakdown", {{"r", scheme.terms.r}}));
  scheme.cap *= 30.0;
  return true;
}

}  // namespace hact
