#pragma once

#include <functional>
#include <vector>

#include "core/distribution/behaviour.h"
#include "core/math/failure.h"

namespace hact {

// Arrays that the caller owns, with room for every household at every time, by household.
struct Panel {
  double* wealth;
  int* state;  // Zero-based
};

struct Chance {
  std::function<double()> uniform;  // On the open unit interval
  std::function<double()> normal;
};

// Draws households from `mass` at time 0, or with no mass takes them from `panel`, which then has
// one time. Follows them through the rising `times`. Income jumps and death come at exact
// exponential times, and a newborn takes the place of the dead. Between them, wealth follows the
// piecewise linear saving policy in closed form, or with a risky asset in short steps.
void simulate_panel(const Model& model, const Behaviour& behaviour, const Field* mass,
                    int households, const std::vector<double>& times, const Chance& chance,
                    const Poll& poll, const Panel& panel);

}  // namespace hact
