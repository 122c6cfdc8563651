#pragma once

// The one form to which every market is compiled: equations in its unknowns, its parameters and
// households' means.

#include <array>
#include <functional>
#include <vector>

#include "core/distribution/population.h"
#include "core/math/expression.h"

namespace hact {

// An unknown or parameter that bears on households.
struct FacedInput {
  int input;
  double Terms::*term = nullptr;  // The term that it is, if that has a name
  bool is_argument = false;       // Whether it only enters the expression of a mean
};

// A value for each input of a form.
struct MarketValues {
  Series unknowns;
  Series parameters;
  Means means{};

  Series all() const {
    Series values = unknowns;
    values.insert(values.end(), parameters.begin(), parameters.end());
    values.insert(values.end(), means.begin(), means.end());
    return values;
  }
};

struct MarketForm {
  int unknowns() const { return static_cast<int>(is_state.size()); }

  // Its inputs are the unknowns, then the parameters, and then all places of Means.
  Graph graph;
  std::vector<int> residuals;        // Each is the left side of an equation less its right.
  std::array<int, 2> revaluation{};  // The factors that multiply kStocks at time 0
  std::vector<bool> is_state;        // By unknown
  std::vector<FacedInput> faced;
  // Sets households' terms at each date from the values of `faced` at those dates.
  std::function<void(const Table& values, std::vector<TermsByType>& terms)> face;
};

}  // namespace hact
