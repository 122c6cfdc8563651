#pragma once

#include <optional>

#include "core/math/failure.h"

namespace hact {

// Near enough for Newton's method to finish on the next grid
inline constexpr double kRoughValueTolerance = 1e-3;
inline constexpr double kRoughRateTolerance = 1e-2;  // The next grid moves the rate anyway.

enum class Method { kAuto, kHowardNewton, kHtkUp, kHtkDown };

// See ?solver_control.
struct Control {
  Method method = Method::kAuto;
  double tol_consumption = 1e-7;
  double tol_value = 1e-10;
  double tol_rate = 1e-10;
  int max_iterations = 10000;
  std::optional<double> consumption_cap;
  bool keep_iterates = false;
  bool means_only = false;  // If so, a solution may leave out the wealth that nobody reaches.
  Poll poll = [] {};

  // Iterations aim below tol_value, so that the verified bound then meets it.
  double misfit_goal() const { return 0.01 * tol_value; }

  // For solves that only supply a starting point.
  Control preliminary() const {
    Control rough = *this;
    rough.method = Method::kAuto;
    rough.tol_value = kRoughValueTolerance;
    rough.tol_rate = kRoughRateTolerance;
    rough.max_iterations = Control().max_iterations;
    rough.consumption_cap.reset();
    rough.keep_iterates = false;
    return rough;
  }
};

}  // namespace hact
