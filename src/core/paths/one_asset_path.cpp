#include "core/paths/one_asset_path.h"

#include <algorithm>
#include <utility>

#include "core/hjb/solve.h"

namespace hact {

OneAssetPath::OneAssetPath(const Dynasties& beyond, const TimeGrid& time_grid, const Field& start)
    : HouseholdPath(time_grid, start),
      value_(grid.dates(), beyond.household.value),
      household_(beyond.model()),
      motion_(beyond.model()),
      beyond_(beyond.household.value) {
  motion_.uses_two_points = beyond.motion.uses_two_points;
}

void OneAssetPath::look_back(const DatedTerms& terms, int type, const Control& control) {
  // The errors of single steps add up over the dates.
  Control strict = control;
  strict.tol_value *= 0.1;
  strict.max_iterations = std::min(control.max_iterations, 1000);
  Revisions revisions(mass[0]);
  for (int k = grid.dates() - 1; k >= 0; --k) {
    const Stride stride = grid.backward(k);
    const Value& after = value_at(k + 2);
    target_ = value_at(k + 1);
    model().each(
        [&](int i, int j) { target_.add(i, j, stride.lead * target_.above(after, i, j)); });
    const TimeStepScope scope(household_.scheme, {stride.rate, &target_});
    // Start from the last solve's value, revised as the following dates' just were.
    household_.value = value_[k];
    revisions.guess(grid.step(k) / grid.step(k + 1), household_.step);
    household_.take_step(1.0);
    solve_household(household_, terms[k][type], strict);
    revisions.record([&](int i, int j) { return household_.value.above(value_[k], i, j); });
    behaviour[k].record(household_.scheme);
    behaviour[k].record_value(model(), household_.value.level);
    std::swap(value_[k], household_.value);
  }
}

double OneAssetPath::step_forward(int k, double rate, Field& history, const Control& /*control*/) {
  motion_.follow(behaviour[k], rate);
  motion_.add_births(history);
  motion_.solver.factor(motion_.system);
  motion_.solver.solve_transposed(history);
  std::swap(mass[k], history);
  return 1e-10;
}

}  // namespace hact
