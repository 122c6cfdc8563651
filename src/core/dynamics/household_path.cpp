#include "core/dynamics/household_path.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/distribution/revaluation.h"
#include "core/distribution/stationary.h"
#include "core/hjb/solve.h"

namespace hact {
namespace {

// One implicit step from `mass`, in place. It must keep the total; only rounding is normalised
// away.
void step_mass(Motion& motion, double rate, Field& mass) {
  mass.each([&](int i, int j) { mass(i, j) *= rate; });
  motion.add_births(mass);
  motion.solver.factor(motion.system);
  motion.solver.solve_transposed(mass);
  const double total = total_mass(mass);
  if (!(std::abs(total - 1.0) <= 1e-10))
    throw Stall("unbalanced", {{"imbalance", std::abs(total - 1.0)}});
  // Mass below 1e-200 is dropped before it decays into denormal numbers, which are slow.
  const double scale = 1.0 / total;
  mass.each(
      [&](int i, int j) { mass(i, j) = std::abs(mass(i, j)) > 1e-200 ? mass(i, j) * scale : 0.0; });
}

}  // namespace

HouseholdPath::HouseholdPath(const Dynasties& beyond, const TimeGrid& time_grid, const Field& start)
    : grid(time_grid),
      value(grid.dates(), beyond.household.value),
      behaviour(grid.dates()),
      mass(grid.dates(), start),
      household_(beyond.model()),
      motion_(beyond.model()),
      beyond_(beyond.household.value),
      revision_(start),
      start_(start) {
  motion_.uses_two_points = beyond.motion.uses_two_points;
}

void HouseholdPath::solve(const DatedTerms& terms, int type, double revaluation,
                          const Control& control) {
  look_back(terms, type, control);
  mass[0] = revalued(model().wealth, start_, revaluation);
  move_forward(control);
}

void HouseholdPath::look_back(const DatedTerms& terms, int type, const Control& control) {
  // The errors of single steps add up over the dates.
  Control strict = control;
  strict.tol_value *= 0.1;
  strict.max_iterations = std::min(control.max_iterations, 1000);
  revision_.fill(0.0);
  for (int k = grid.dates() - 1; k >= 0; --k) {
    const Stride stride = grid.backward(k);
    const Value& after = value_at(k + 2);
    target_ = value_at(k + 1);
    model().each(
        [&](int i, int j) { target_.add(i, j, stride.lead * target_.above(after, i, j)); });
    const TimeStepScope scope(household_.scheme, {stride.rate, &target_});
    // Start from the last solve's value, revised as the following date's just was.
    household_.value = value[k];
    household_.step = revision_;
    household_.take_step(1.0);
    solve_household(household_, terms[k][type], strict);
    model().each([&](int i, int j) { revision_(i, j) = household_.value.above(value[k], i, j); });
    behaviour[k].record(household_.scheme);
    std::swap(value[k], household_.value);
  }
}

void HouseholdPath::move_forward(const Control& control) {
  for (int k = 1; k < grid.dates(); ++k) {
    control.poll();
    const Stride stride = grid.forward(k);
    const Field& last = mass[k - 1];
    const Field& before = mass[std::max(k - 2, 0)];
    Field& now = mass[k];
    model().each([&](int i, int j) { now(i, j) = stride.history(last(i, j), before(i, j)); });
    motion_.follow(behaviour[k], stride.rate);
    step_mass(motion_, stride.rate, now);
  }
}

PopulationPath::PopulationPath(const Population& beyond, const TimeGrid& grid,
                               const std::vector<Field>& start)
    : types(beyond.types()) {
  paths.reserve(types.size());
  for (int type = 0; type < beyond.size(); ++type) {
    paths.emplace_back(static_cast<const Dynasties&>(beyond[type]), grid, start[type]);
  }
}

void PopulationPath::solve(const DatedTerms& terms, double revaluation, const Control& control) {
  for (std::size_t type = 0; type < paths.size(); ++type) {
    paths[type].solve(terms, static_cast<int>(type), revaluation, control);
  }
}

DatedMeans PopulationPath::means(const MeanList& wanted) const {
  DatedMeans result(paths.front().grid.dates());
  for (const HouseholdPath& path : paths) {
    for (std::size_t k = 0; k < result.size(); ++k) {
      add_means(result[k], path.model().share,
                average(path.model(), path.behaviour[k], path.mass[k], wanted));
    }
  }
  return result;
}

}  // namespace hact
