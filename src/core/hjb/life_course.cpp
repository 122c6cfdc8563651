#include "core/hjb/life_course.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "core/hjb/newton.h"
#include "core/model/tail.h"
#include "core/model/terms_by_age.h"

namespace hact {
namespace {

// The accuracy of a step of Newton's method. More than the first would be lost to the equation's
// curvature, and with less than the second the steps would be many.
constexpr double kFinestStep = 1e-6, kRoughestStep = 1e-2;
constexpr int kMostSweptSteps = 12;  // A start that needs more is a case for solve_newton().

// What wealth at a node is worth as a bequest. Leaving nothing may be infinitely bad, so the first
// node stands for a little more.
double estate_at(const Model& model, const Terms& terms, int i) {
  const double least = 0.2 * (model.wealth[1] - model.wealth[0]);
  const double at_limit = model.wealth[0] + terms.limit_shift + terms.bequest_shift;
  return std::max(std::max(at_limit, 0.0) + (model.wealth[i] - model.wealth[0]), least);
}

}  // namespace

LifeCourse::LifeCourse(const Model& model) : household_(model) {
  AgeStep& step = household_.scheme.age_step;
  step.product = step.inverse = products_[0] = products_[1] = model.field();
  step.log_estate = Field(model.nodes(), 1);
}

void LifeCourse::set_estates(const Terms& terms) {
  if (terms.bequest * terms.mortality == 0.0) return;
  const double elasticity = far_elasticity(model(), terms);
  for (int i = 0; i < model().nodes(); ++i) {
    household_.scheme.age_step.log_estate(i, 0) =
        elasticity * std::log(estate_at(model(), terms, i));
  }
}

// With no bequest motive, wealth is consumed in the last moment, so the product tends to it.
void LifeCourse::start_at_death(const Terms& last) {
  annuities_[0] = annuities_[1] = last.bequest;
  model().each([&](int i, int j) {
    products_[0](i, j) = last.bequest > 0.0 ? last.bequest * estate_at(model(), last, i)
                                            : model().wealth[i] - model().wealth[0];
  });
}

void LifeCourse::set_step(const Stride& stride, const Terms& terms) {
  AgeStep& step = household_.scheme.age_step;
  const double weight = terms.weight();
  step.rate = stride.rate;
  step.annuity = weight * stride.history(annuities_[0], annuities_[1]);
  model().each([&](int i, int j) {
    // Beside a limit that leaves almost nothing, the product can fall too fast to extrapolate.
    const double next = products_[0](i, j);
    step.product(i, j) = weight * std::max(stride.history(next, products_[1](i, j)), 0.7 * next);
  });
  set_estates(terms);
}

// The next step reads the slope from two ages that are a moment apart, which would magnify what
// Newton's method has left. So the later one moves until the equation holds exactly.
void LifeCourse::absorb_residual() {
  const Scheme& scheme = household_.scheme;
  const double rate = far_elasticity(model(), scheme.terms) * scheme.age_step.rate;
  model().each([&](int i, int j) {
    products_[1](i, j) -= products_[0](i, j) * scheme.residual(i, j) / rate;
  });
}

// From the later ages: by a parabola through their logs where they are smooth, and else as if the
// household consumed its income over the step.
void LifeCourse::guess(int k, const std::vector<Terms>& by_age) {
  const LifeCycle& life = *model().parts.life;
  const auto age = [&](int later) { return life.grid.time(k + later); };
  const bool is_smooth = !life.ends(k) && !life.ends(k + 1) && !life.ends(k + 2) &&
                         by_age[k].weight() > 0.7 * by_age[k + 1].weight();
  if (is_smooth) {
    const auto lagrange = [&](int own, int a, int b) {
      return (age(0) - age(a)) * (age(0) - age(b)) / ((age(own) - age(a)) * (age(own) - age(b)));
    };
    const double second = lagrange(2, 1, 3), third = lagrange(3, 1, 2);
    household_.value = value[k + 1];
    model().each([&](int i, int j) {
      household_.step(i, j) = second * value[k + 2].above(value[k + 1], i, j) +
                              third * value[k + 3].above(value[k + 1], i, j);
    });
    return household_.take_step(1.0);
  }
  const Scheme& scheme = household_.scheme;
  const double elasticity = far_elasticity(model(), scheme.terms), weight = scheme.terms.weight();
  const double step = life.grid.step(k);
  const double kept = std::max(1.0 - weight * step, 0.0) / std::max(annuities_[0], 1e-300);
  for (int j = 0; j < model().states(); ++j) {
    const double income = std::max(scheme.budget.cash(0, j), 0.0) +
                          (scheme.chooses_hours() ? 0.3 * scheme.budget.pay[j] : 0.0);
    for (int i = 0; i < model().nodes(); ++i) {
      const double later =
          products_[0](i, j) * (annuities_[0] > 0.0 ? std::max(kept, 0.5 * weight) : weight);
      household_.value.set(i, j, elasticity * std::log(later + weight * step * income));
    }
  }
}

// Newton's method, with each step only as accurate as it can use. It stops by the rules of
// solve_newton(). If it fails, the value is as it was.
bool LifeCourse::converge_by_sweeps(const Control& control) {
  Scheme& scheme = household_.scheme;
  if (!LifeStepSolver::pays(scheme.system, fastest_switching(scheme.terms), scheme.age_step.rate,
                            kFinestStep)) {
    return false;
  }
  start_ = household_.value;
  const double goal = control.misfit_goal();
  double previous = INFINITY;
  for (int taken = 0; taken < kMostSweptSteps; ++taken) {
    const double left = household_.misfit = scheme.evaluate(household_.value);
    if (!std::isfinite(left)) break;
    const bool halving = left > 0.1 * previous && left < 0.5 * previous;
    if (left <= (taken == 0 || halving ? 0.0 : goal)) return !household_.raise_binding_cap(control);
    household_.count_iteration(control, left);
    sweeps_.factor(scheme.system);
    household_.step = scheme.residual;
    const double useful = 0.01 * std::max(left, goal / left);
    if (!sweeps_.solve(household_.step, std::clamp(useful, kFinestStep, kRoughestStep))) break;
    household_.take_step(1.0);
    previous = left;
  }
  household_.value = start_;
  return false;
}

// Where the limit turns its corner, the two later ages can extrapolate to a value that falls with
// wealth, and the step has no solution. Implicit Euler does not extrapolate.
void LifeCourse::solve_age(int k, const std::vector<Terms>& by_age, const Control& control) {
  try {
    if (!converge_by_sweeps(control)) solve_newton(household_, control);
  } catch (const Stall& stall) {
    if (std::string(stall.what()) != "breakdown") throw;
    household_.face(by_age[k], control);
    set_step({1.0 / model().parts.life->grid.step(k), 0.0}, by_age[k]);
    guess(k, by_age);
    solve_newton(household_, control);
  }
}

void LifeCourse::solve(const std::vector<Terms>& by_age, const Control& control,
                       const std::function<void(int, const Scheme&)>& visit) {
  const LifeCycle& life = *model().parts.life;
  Scheme& scheme = household_.scheme;
  std::vector<Value> earlier = std::exchange(value, std::vector<Value>(life.size()));
  Field revision = model().field(), older = revision;
  Control stepwise = control;
  stepwise.keep_iterates = false;
  iterations = 0;
  residual = misfit = 0.0;
  start_at_death(by_age.back());
  for (int k = life.size() - 1; k >= 0; --k) {
    household_.face(by_age[k], stepwise);
    set_step(stride_to_age(life, k), by_age[k]);
    if (earlier.empty() || k + 1 == life.size()) {
      guess(k, by_age);
    } else {
      // The last solve's value, revised as those of the following ages just were.
      const bool has_trend = !life.ends(k) && !life.ends(k + 1);
      const double trend = has_trend ? life.grid.step(k) / life.grid.step(k + 1) : 0.0;
      household_.value = earlier[k];
      model().each([&](int i, int j) {
        household_.step(i, j) = revision(i, j) + trend * (revision(i, j) - older(i, j));
      });
      household_.take_step(1.0);
    }
    solve_age(k, by_age, stepwise);
    visit(k, scheme);

    std::swap(products_[0], products_[1]);
    annuities_[1] = std::exchange(annuities_[0], 1.0 / by_age[k].weight());
    std::swap(revision, older);
    double largest = 0.0;
    model().each([&](int i, int j) {
      products_[0](i, j) = annuities_[0] / scheme.age_step.inverse(i, j);
      largest = std::max(largest, std::abs(scheme.residual(i, j)));
      if (!earlier.empty()) revision(i, j) = household_.value.above(earlier[k], i, j);
    });
    if (life.precedes_mild_jump[k]) absorb_residual();
    residual = std::max(residual, largest * std::min(life.grid.step(k), 1.0));
    misfit = std::max(misfit, household_.misfit);
    iterations += household_.iterations;
    value[k] = household_.value;
    if (!earlier.empty()) earlier[k] = Value();
  }
}

}  // namespace hact
