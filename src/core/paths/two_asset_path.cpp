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
  for (int k = grid.dates() - 1; k >= 0; --k) {
    const Stride stride = grid.backward(k);
    scheme.face(terms[k][type]);
    scheme.step_rate = stride.rate;
    model().each([&](int i, int row) {
      scheme.target(i, row) = stride.history(level_[k + 1](i, row), level_[k + 2](i, row));
    });
    // Start from the last solve's value, revised as the following date's just was.
    Field level = level_[k];
    household_.take_step(revision, level);
    household_.iterations = 0;
    household_.converge(level, control);
    model().each([&](int i, int row) { revision(i, row) = level(i, row) - level_[k](i, row); });
    behaviour[k].record(scheme);
    behaviour[k].record_value(model(), level);
    level_[k] = std::move(level);
  }
}

double TwoAssetPath::step_forward(int k, double rate, Field& now, const Control& control) {
  const Terms& terms = behaviour[k].terms;
  Field right = std::exchange(now, mass[k - 1]);
  motion_.follow(behaviour[k], rate);
  motion_.add_births(terms, terms.mortality, right);
  if (!motion_.system.solve_transposed(right, now, 0.0, 0.001 * control.tol_value, control.poll)) {
    throw Stall("two_asset_unsettled", {{"r", terms.r}});
  }
  return std::max(100.0 * control.tol_value, 1e-9);
}

}  // namespace hact
