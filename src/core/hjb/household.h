#pragma once

#include <vector>

#include "core/hjb/control.h"
#include "core/math/block_solver.h"
#include "core/scheme/scheme.h"

namespace hact {

// The household's problem on one grid, with all the memory that its solvers need.
struct Household {
  explicit Household(Model on);
  const Model& model() const { return scheme.model; }

  // Sets the terms and the consumption cap, and clears the record of iterations.
  void face(const Terms& terms, const Control& control);

  // Solves the scheme's current linear system for `step`.
  void find_step(bool refactor = true);

  // Adds `length` times `step` to the value. At second order, or if `restrained`, no slope of the
  // value may more than halve, as a flat value asks for unbounded consumption, and no log may move
  // by more than 1.
  void take_step(double length, bool restrained = false);

  // One step of Newton's method in the variable B(power, l), with the equation multiplied to match.
  // Leaves the change of l in `step` and returns its largest size.
  double step_in_power(double power);

  // Fails with `stall`, unless the grid's steps are too small for doubles, which explains it.
  [[noreturn]] void give_up(const Stall& stall) const;

  // Counts an iteration, and fails past the limit.
  void count_iteration(const Control& control, double reached);
  void record(const Control& control);

  // Whether the cap binds. An automatic cap is then raised; one that the user set is an error.
  bool raise_binding_cap(const Control& control);

  Scheme scheme;
  Value value;
  BlockSolver solver;
  Field step;
  int iterations = 0;
  double misfit = 0.0;  // Of the last evaluation by Newton's method
  std::vector<Field> iterates;
};

}  // namespace hact
