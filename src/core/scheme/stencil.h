#pragma once

#include "core/model/model.h"

namespace hact {

// The geometry of differences on a grid, shared by the HJB equation and the distribution. Each
// table has one row, and is zero where a neighbour is missing.
struct Stencil {
  explicit Stencil(const Model& model)
      : Stencil(model.wealth, model.order, model.own.borrowing_premium != 0.0) {
    if (model.order == 2 && model.parts.open_top()) reach_down(model.nodes() - 1, 0) = 0.0;
  }

  Stencil(const Nodes& x, int order, bool has_kink) : inverse_step(static_cast<int>(x.size()), 1) {
    const int last = inverse_step.nodes() - 1;
    for (int i = 0; i < last; ++i) inverse_step(i, 0) = 1.0 / (x[i + 1] - x[i]);
    if (order == 1) return;

    reach_up = reach_down = inverse_span = Field(last + 1, 1);
    for (int i = 1; i < last; ++i) {
      inverse_span(i, 0) = 1.0 / (x[i + 1] - x[i - 1]);
      // The budget has a kink at zero wealth, which no difference should straddle.
      if (x[i] == 0.0 && has_kink) continue;
      reach_up(i - 1, 0) = (x[i] - x[i - 1]) * inverse_span(i, 0);
      reach_down(i + 1, 0) = (x[i + 1] - x[i]) * inverse_span(i, 0);
    }
  }

  Field inverse_step;  // Of the cell above each node

  // At second order, the slope at a node is that of the next cell, plus this share of its excess
  // over the slope of the cell after it.
  Field reach_up;
  Field reach_down;
  Field inverse_span;  // Of the two cells around each node
};

}  // namespace hact
