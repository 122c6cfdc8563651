#include "core/hjb/error_bound.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace hact {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Whether every residual at `trial` has this sign, beyond its rounding.
bool has_sign(Scheme& scheme, const Value& trial, double sign) {
  bool holds = std::isfinite(scheme.evaluate(trial));
  trial.level.each(
      [&](int i, int j) { holds &= sign * scheme.residual(i, j) > scheme.rounding(i, j); });
  return holds;
}

// The half-width of the enclosure value -/+ factor * step, or infinity if it is none.
double enclosure(Household& household, double factor, Value& trial) {
  for (const double side : {-1.0, 1.0}) {
    trial = household.value;
    trial.add(household.step, side * factor);
    if (!has_sign(household.scheme, trial, -side)) return kInfinity;
  }
  double width = 0.0;
  trial.level.each([&](int i, int j) { width = std::max(width, factor * household.step(i, j)); });
  return width;
}

// The second-order scheme is not monotone, so signs of residuals enclose nothing.
Accuracy check_residual(Household& household, const Control& control) {
  Scheme& scheme = household.scheme;
  const double misfit = scheme.evaluate(household.value);
  double residual = 0.0;
  scheme.model.each(
      [&](int i, int j) { residual = std::max(residual, std::abs(scheme.residual(i, j))); });
  const double reached = std::max(misfit, 4 * std::numeric_limits<double>::epsilon());
  if (!(reached <= control.tol_value)) {
    household.give_up(Stall("unverified", {{"bound", reached}, {"tolerance", control.tol_value}}));
  }
  return {residual, std::nullopt, misfit};
}

}  // namespace

Accuracy certify(Household& household, const Control& control) {
  Scheme& scheme = household.scheme;
  if (scheme.model.order == 2) return check_residual(household, control);
  Field& shape = household.step;
  double residual = 0.0, flat = 0.0, highest = 0.0;
  shape.each([&](int i, int j) {
    residual = std::max(residual, std::abs(scheme.residual(i, j)));
    shape(i, j) = std::abs(scheme.residual(i, j)) + scheme.rounding(i, j);
    flat = std::max(flat, shape(i, j) / scheme.system.slack(i, j));
    highest = std::max(highest, std::abs(household.value.level(i, j)));
  });

  // A constant shift is enough unless some node hardly discounts the future. Otherwise the shift
  // is the linearised scheme's response to the residuals.
  if (4.0 * flat < control.tol_value) {
    shape.fill(flat);
  } else {
    household.solver.factor(scheme.system);
    household.solver.solve(shape);
  }
  Value trial;
  double width = kInfinity;
  for (const double factor : {1.5, 4.0, 16.0}) {
    width = enclosure(household, factor, trial);
    if (width < kInfinity) break;
  }

  // Reporting rounds an exponential, and for V drops the value's remainder.
  const double bound = std::expm1(width) + (highest + 2.0) * std::numeric_limits<double>::epsilon();
  if (!(bound <= control.tol_value)) {
    household.give_up(Stall("unverified", {{"bound", bound}, {"tolerance", control.tol_value}}));
  }
  return {residual, bound, bound};
}

}  // namespace hact
