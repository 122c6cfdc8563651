#include "core/dynamics/household_path.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/dynamics/discounting.h"
#include "core/hjb/solve.h"

namespace hact {
namespace {

// Walks along a row and takes each negative entry's deficit from the entries after it. Where
// `rates` is given, only nodes that drift that way pass their own deficit on.
void pass_deficits(double* mass, const double* rates, int first, int last) {
  const int direction = last > first ? 1 : -1;
  bool carrying = false;
  for (int i = first; i != last; i += direction) {
    carrying = mass[i] < 0.0 && (carrying || rates == nullptr || rates[i] > 0.0);
    if (carrying) mass[i + direction] += std::exchange(mass[i], 0.0);
  }
}

// BDF2 extrapolates the mass, which goes negative behind a sharp front. The deficit is taken from
// the mass that has just left, downstream, so totals are kept and mean wealth hardly moves.
void remove_negative_mass(const JumpSystem& system, Field& mass) {
  const int top = mass.nodes() - 1;
  for (int j = 0; j < mass.rows(); ++j) {
    double* row = mass.row(j);
    if (*std::min_element(row, row + top + 1) >= 0.0) continue;
    pass_deficits(row, system.up.row(j), 0, top);
    pass_deficits(row, nullptr, top, 0);
    pass_deficits(row, nullptr, 0, top);
    // What remains is a state that emptied within one step.
    row[top] = std::max(row[top], 0.0);
  }
}

double total(const Field& mass) {
  double sum = 0.0;
  mass.each([&](int i, int j) { sum += mass(i, j); });
  return sum;
}

// One implicit step, in place. It must keep the total; only rounding is normalised away.
void step_mass(Motion& motion, double rate, Field& mass) {
  const double before = total(mass);
  motion.solver.factor(motion.system);
  motion.solver.solve_transposed(mass);
  const double after = total(mass);
  const double lost = std::abs(rate * after / before - 1.0);
  if (!(lost <= 1e-10)) throw Failure("unbalanced", {{"imbalance", lost}});
  // Mass below 1e-200 is dropped before it decays into denormal numbers, which are slow.
  const double scale = 1.0 / after;
  mass.each([&](int i, int j) { mass(i, j) = mass(i, j) > 1e-200 ? mass(i, j) * scale : 0.0; });
}

}  // namespace

HouseholdPath::HouseholdPath(const Model& model, const TimeGrid& time_grid, Value beyond,
                             const Field& start)
    : grid(time_grid),
      value(grid.dates(), beyond),
      saving(grid.dates(), start),
      mass(grid.dates(), start),
      totals(grid.dates()),
      total_saving(grid.dates()),
      consumption(grid.dates()),
      population_(Household(model)),
      beyond_(std::move(beyond)),
      target_(model),
      revision_(start) {}

void HouseholdPath::solve(const std::vector<Terms>& dated_terms, const Control& control) {
  terms = with_annuity_weights(dated_terms, grid);
  look_back(control);
  move_forward(control);
}

void HouseholdPath::look_back(const Control& control) {
  // The errors of single steps add up over the dates.
  Control strict = control;
  strict.tol_value *= 0.1;
  strict.max_iterations = std::min(control.max_iterations, 1000);
  Household& household = population_.household;
  revision_.fill(0.0);
  for (int k = grid.dates() - 1; k >= 0; --k) {
    const Stride stride = grid.backward(k);
    const Value& after = value_at(k + 2);
    target_ = value_at(k + 1);
    revision_.each(
        [&](int i, int j) { target_.add(i, j, stride.lead * target_.above(after, i, j)); });
    household.scheme.time_step = {stride.rate, &target_};
    // Start from the last solve's value, revised as the following date's just was.
    household.value = value[k];
    household.value.add(revision_, 1.0);
    solve_household(household, terms[k], strict);
    revision_.each([&](int i, int j) {
      revision_(i, j) = household.value.above(value[k], i, j);
      saving[k](i, j) = household.scheme.policy.saving(i, j);
    });
    std::swap(value[k], household.value);
  }
}

void HouseholdPath::move_forward(const Control& control) {
  Motion& motion = population_.motion;
  for (int k = 0; k < grid.dates(); ++k) {
    control.poll();
    Field& now = mass[k];
    if (k > 0) {
      const Stride stride = grid.forward(k);
      const Field& last = mass[k - 1];
      const Field& before = mass[std::max(k - 2, 0)];
      now.each([&](int i, int j) { now(i, j) = stride.history(last(i, j), before(i, j)); });
      motion.follow(saving[k], stride.rate);
      remove_negative_mass(motion.system, now);
      step_mass(motion, stride.rate, now);
    }
    totals[k] = aggregate(model().wealth, now);
    double saved = 0.0, level = 0.0;
    now.each([&](int i, int j) {
      saved += now(i, j) * saving[k](i, j);
      level += now(i, j) * model().income.levels[j];
    });
    total_saving[k] = saved;
    consumption[k] = terms[k].cash(totals[k].assets, level) - saved;
  }
}

}  // namespace hact
