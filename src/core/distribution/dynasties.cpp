#include "core/distribution/dynasties.h"

#include <algorithm>
#include <utility>

#include "core/distribution/stationary.h"
#include "core/hjb/solve.h"
#include "core/model/feasibility.h"

namespace hact {

Dynasties::Dynasties(Household one, bool is_solved)
    : household(std::move(one)), motion(household.model()), has_start_(is_solved) {}

void Dynasties::solve(const Terms& terms, const Control& control, double stride) {
  require_well_posed(model(), terms);
  if (has_start_) {
    carry_on(stride);
  } else {
    start_household(household, terms, control);
  }
  // Should the solve fail, its leftovers are no start for the next.
  has_start_ = false;
  solve_household(household, terms, control);
  has_start_ = true;
  std::swap(previous_mass_, mass);
  settle();
}

void Dynasties::carry_on(double stride) {
  Value& value = household.value;
  Field& change = household.step;
  const bool moves = stride != 0.0 && earlier_.level.nodes() > 0;
  if (moves) model().each([&](int i, int j) { change(i, j) = value.above(earlier_, i, j); });
  earlier_ = value;
  if (moves) household.take_step(stride);
}

void Dynasties::settle() {
  behaviour.record(household.scheme);
  behaviour.record_value(model(), household.value.level);
  if (mass.nodes() == 0) mass = model().field();
  stationary_mass(model(), behaviour, motion, mass);
}

void Dynasties::verify(double tolerance) const { verify_balance(motion, mass, tolerance); }

void Dynasties::start_from(const Group& other) {
  const auto& known = static_cast<const Dynasties&>(other);
  if (!known.has_start_) return;
  interpolate(known.model().wealth, known.household.value, model(), household.value);
  has_start_ = true;
}

void Dynasties::start_at(const Field& level, const Field& /*weights*/) {
  model().each([&](int i, int j) { household.value.set(i, j, level(i, j)); });
  has_start_ = true;
}

void Dynasties::adopt_head(const Group& head) {
  const Value& known = static_cast<const Dynasties&>(head).household.value;
  Value& value = household.value;
  const int last = known.level.nodes() - 1;
  for (int j = 0; j < model().states(); ++j) {
    const double shift = known.above(value, last, j);
    for (int i = last + 1; i < model().nodes(); ++i) value.add(i, j, shift);
    std::copy_n(known.level.row(j), last + 1, value.level.row(j));
    std::copy_n(known.remainder.row(j), last + 1, value.remainder.row(j));
  }
}

void Dynasties::mix_with_kept_mass(double share) {
  if (kept_mass_.nodes() == 0) return;
  model().each([&](int i, int j) { mass(i, j) += share * (kept_mass_(i, j) - mass(i, j)); });
}

}  // namespace hact
