#pragma once

#include "core/model/model.h"

namespace hact {

inline constexpr double kLeastHours = 1e-6;  // Keeps the log of hours finite
// The share of a residual's terms in its unit, so that nodes which hardly discount do not dominate
inline constexpr double kMisfitFloor = 1e-3;
// The most that those with nothing at all are given, as a share of usual income
inline constexpr double kMostRelief = 1e-4;

// Tables of parts that a model lacks are empty.
struct Policy {
  explicit Policy(const Model& model)
      : save(model.field()), dissave(model.field()), flow(model.field()), weight(model.field()) {
    if (model.parts.hours != Hours::kFixed) hours = earnings = model.field();
    if (model.parts.risky) risky = model.field();
  }

  // The speed along the grid, but for the return on the risky holding.
  double drift(int i, int j) const { return save(i, j) - dissave(i, j); }

  Field save;     // Speed up the grid, never negative.
  Field dissave;  // Speed down the grid, negative only at an open top.
  Field flow;     // See Felicity in choice.h.
  Field weight;
  Field hours;
  Field earnings;
  Field risky;
};

}  // namespace hact
