#pragma once

#include <vector>

#include "core/model/model.h"

namespace hact {

// The flows that a household does not choose, by node and state. This is the only place that
// spells out the budget.
struct Budget {
  Budget(const Model& model, const Nodes& wealth);
  void fill(const Model& model, const Nodes& wealth, const Terms& terms);

  // What can be consumed with wealth staying at its node, but for earnings from chosen hours.
  Field cash;
  Field other_income;       // Empty without that part
  std::vector<double> pay;  // By state: earnings after tax for one unit of hours
};

// Hours under GHH utility, which depend on pay alone, and their cost in consumption.
struct Effort {
  Effort(const Terms& terms, double pay);

  double hours = 0.0;
  double earnings = 0.0;
  double cost = 0.0;
};

// The hours of a household that consumes `cash` and its earnings.
double hours_at_zero_saving(const Model& model, const Terms& terms, double pay, double cash);

// A flow of money that is typical at this level of income, to free grids and guesses from units.
double typical_income(const Model& model, const Terms& terms, double level);

// The same for the whole economy.
double income_scale(const Model& model, const Terms& terms);

}  // namespace hact
