#pragma once

#include "core/model/model.h"

namespace hact {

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
