#pragma once

#include <cmath>

#include "core/model/model.h"

namespace hact {

// The log certainty equivalent, as a double and its rounding error. Policies depend on differences
// between neighbours, which on a fine grid would otherwise keep only a few digits.
struct Value {
  Value() = default;
  explicit Value(const Model& model) : level(model.field()), remainder(model.field()) {}

  void set(int i, int j, double to) {
    level(i, j) = to;
    remainder(i, j) = 0.0;
  }

  void add(int i, int j, double change) {
    const double small = remainder(i, j) + change;
    const double sum = level(i, j) + small;
    remainder(i, j) = small - (sum - level(i, j));
    level(i, j) = sum;
  }

  void add(const Field& change, double weight) {
    level.each([&](int i, int j) { add(i, j, weight * change(i, j)); });
  }

  double certainty_equivalent(int i, int j) const {
    const double rounded = std::exp(level(i, j));
    return rounded + rounded * remainder(i, j);
  }

  // The change from node i to node i + 1.
  double rise(int i, int j) const {
    return (level(i + 1, j) - level(i, j)) + (remainder(i + 1, j) - remainder(i, j));
  }

  double above(const Value& other, int i, int j) const {
    return (level(i, j) - other.level(i, j)) + (remainder(i, j) - other.remainder(i, j));
  }

  Field level;
  Field remainder;
};

// Interpolates onto the grid of `to`: linearly in the log at first order, and in the certainty
// equivalent itself at second order.
void interpolate(const Nodes& from, const Value& known, const Model& to, Value& result);

}  // namespace hact
