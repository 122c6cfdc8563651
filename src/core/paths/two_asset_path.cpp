#include "core/paths/two_asset_path.h"

#include <utility>

namespace hact {

TwoAssetPath::TwoAssetPath(const TwoAssets& beyond, const TimeGrid& time_grid, const Field& start)
    : HouseholdPath(time_grid, start),
      level_(grid.dates() + 2, beyond.household.level),
      household_(beyond.household),
      motion_(beyond.model()) {
  motion_.uses_two_points = beyond.motion.uses_two_points;
}

void TwoAssetPath::look_back(const DatedTerms& terms, int type, const Control& control) {
  TwoAssetScheme& scheme = household_.scheme;
  Field revision = scheme.target = model().field();
  Revisions revisions(revision);
  for (int k = grid.dates() - 1; k >= 0; --k) {
    const Stride stride = grid.backward(k);
    scheme.face(terms[k][type]);
    scheme.step_rate = stride.rate;
    model().each([&](int i, int row) {
      scheme.target(i, row) = stride.history(level_[k + 1](i, row), level_[k + 2](i, row));
    });
    // Start from the last solve's value, revised as the following dates' just were.
    Field level = level_[k];
    revisions.guess(grid.step(k) / grid.step(k + 1), revision);
    household_.take_step(revision, level);
    household_.iterations = 0;
    household_.converge(level, control);
    revisions.record([&](int i, int row) { return level(i, row) - level_[k](i, row); });
    behaviour[k].record(scheme);
    behaviour[k].record_value(model(), level);
    level_[k] = std::move(level);
  }
}

double TwoAssetPath::step_forward(int k, double rate, Field& history, const Control& control) {
  const Terms& terms = behaviour[k].terms;
  // Start from the last solve's mass, revised as the date before just was.
  Field& now = mass[k];
  if (k == 1) earlier_mass_ = mass[0];
  now.each([&](int i, int row) {
    now(i, row) += mass[k - 1](i, row) - std::exchange(earlier_mass_(i, row), double{now(i, row)});
  });
  motion_.follow(behaviour[k], rate);
  motion_.add_births(terms, terms.mortality, history);
  if (!motion_.system.solve_transposed(history, now, 0.0, 0.01 * control.tol_value, control.poll)) {
    throw Stall("two_asset_unsettled", {{"r", terms.r}});
  }
  return std::max(100.0 * control.tol_value, 1e-9);
}

}  // namespace hact
