#include "core/distribution/cohorts.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/distribution/cohort_steps.h"
#include "core/distribution/stationary.h"
#include "core/model/feasibility.h"
#include "core/model/terms_by_age.h"

namespace hact {
namespace {

// Of each step in age. Searches for prices difference the means, and need them all but exact.
constexpr double kMassAccuracy = 1e-13;

// Steps in age blur a moving limit, so that a cohort without risk which it holds stays above it by
// up to this share of its move in a step.
constexpr double kHovering = 0.25;

double mass_below(const Nodes& wealth, const Field& mass, double height) {
  double sum = 0.0;
  mass.each([&](int i, int j) { sum += wealth[i] - wealth.front() < height ? mass(i, j) : 0.0; });
  return sum;
}

}  // namespace

void Cohorts::solve(const Terms& terms, const Control& control, double /*stride*/) {
  choose(terms, control);
  follow_from_birth(control.poll);
}

void Cohorts::choose(const Terms& terms, const Control& control) {
  require_well_posed(model(), terms);
  behaviour.resize(model().parts.life->size());
  try {
    course.solve(terms_by_age(model(), terms), control,
                 [&](int k, const Scheme& scheme) { behaviour[k].record(scheme); });
  } catch (const Failure&) {
    // Leftovers are no start for the next solve.
    course.value.clear();
    throw;
  }
  for (std::size_t k = 0; k < behaviour.size(); ++k)
    behaviour[k].record_value(model(), course.value[k].level);
}

// See LifeCycle::width(). Within a stretch these are steps of BDF2.
void Cohorts::follow_from_birth(const Poll& poll) {
  const LifeCycle& life = *model().parts.life;
  CohortSteps steps(model(), kMassAccuracy);
  Motion& motion = steps.motion;
  Field passing = model().field(), flow = passing;
  mass.resize(life.size(), passing);
  for (int k = 0; k < life.size(); ++k) {
    poll();
    Field& now = mass[k];
    const double width = life.width(k);
    if (life.starts(k)) {
      motion.follow(behaviour[k]);
      if (k == 0) motion.add_newborn(1.0, passing);
      now = passing;
      flow.fill(0.0);
      motion.add_net_flow(now, flow);
      model().each([&](int i, int j) { passing(i, j) += width * flow(i, j); });
    } else {
      const double overshoot = life.overshoot(k), carried = overshoot * life.survival[k - 1];
      const Field& before = mass[k - 1];
      model().each(
          [&](int i, int j) { now(i, j) = (passing(i, j) + carried * before(i, j)) / width; });
      const double slack = (1.0 + overshoot) / width;
      if (faces_no_risk(model())) {
        step_without_risk(model().wealth, behaviour[k], slack, now);
      } else {
        steps.prepare(behaviour[k], slack);
        steps.step_forward(now);
      }
      model().each([&](int i, int j) {
        passing(i, j) = (1.0 + overshoot) * now(i, j) - carried * before(i, j);
      });
    }
    const double total = total_mass(now), lost = std::abs(total / life.survival[k] - 1.0);
    // Near the end of life, rates are so high that rounding loses more than in a steady state.
    if (!(lost <= 1e-7)) throw Stall("unbalanced", {{"imbalance", lost}});
    // Denormal numbers are slow.
    const double scale = 1.0 / total;
    model().each([&](int i, int j) {
      now(i, j) = std::abs(now(i, j)) > 1e-100 * total ? now(i, j) * scale : 0.0;
    });
  }
}

Means Cohorts::means(const MeanList& wanted) const {
  std::vector<Means> by_age;
  for (std::size_t k = 0; k < mass.size(); ++k)
    by_age.push_back(average(model(), behaviour[k], mass[k], wanted));
  return pool(by_age);
}

Means Cohorts::pool(const std::vector<Means>& by_age) const {
  const LifeCycle& life = *model().parts.life;
  Means sum{};
  for (int k = 0; k < life.size(); ++k) add_means(sum, life.shares[k], by_age[k]);
  // No annuity covers what is left at the last age.
  const double left =
      life.last_deaths * average(model(), behaviour.back(), mass.back(), {kAssets})[kAssets];
  sum[kEstates] += left;
  sum[kSaving] -= left;
  return sum;
}

double Cohorts::wealth_reached(double tail) const {
  Field all = model().field();
  for (std::size_t k = 0; k < mass.size(); ++k) {
    const double share = model().parts.life->shares[k];
    model().each([&](int i, int j) { all(i, j) += share * std::abs(mass[k](i, j)); });
  }
  return hact::wealth_reached(model().wealth, all, tail);
}

Series Cohorts::held_back_by_age() const {
  const LifeCycle& life = *model().parts.life;
  const double income = income_scale(model(), behaviour[0].terms);
  Series shares(life.size());
  for (int k = 0; k < life.size(); ++k) {
    const double years_left = life.grid.time(life.size() - 1) - life.grid.time(k);
    const double denied = std::min(behaviour[k].terms.limit_shift / income, years_left);
    if (denied <= 0.0) continue;
    double held = average(model(), behaviour[k], mass[k], {kConstrained})[kConstrained];
    if (faces_no_risk(model())) {
      const double move = life.grid.step(k) * std::abs(behaviour[k].terms.limit_speed);
      held = std::max(held, mass_below(model().wealth, mass[k], kHovering * move));
    }
    shares[k] = life.shares[k] * held * denied / life.span();
  }
  return shares;
}

double Cohorts::held_back() const {
  const Series shares = held_back_by_age();
  return std::accumulate(shares.begin(), shares.end(), 0.0);
}

void Cohorts::start_from(const Group& other) {
  const LifeCourse& known = static_cast<const Cohorts&>(other).course;
  if (static_cast<int>(known.value.size()) != model().parts.life->size()) return;
  course.value.assign(known.value.size(), Value(model()));
  for (std::size_t k = 0; k < known.value.size(); ++k) {
    interpolate(known.model().wealth, known.value[k], model(), course.value[k]);
  }
}

}  // namespace hact
