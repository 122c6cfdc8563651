#pragma once

#include "core/distribution/behaviour.h"
#include "core/math/block_solver.h"

namespace hact {

// The chain on nodes and income states that households' behaviour induces. At second order some of
// its rates are negative, and so may be some of the weights that it carries.
class Motion {
 public:
  explicit Motion(const Model& model);

  // Sets all rates. With a positive `slack`, a solve is an implicit step of length 1 / slack.
  void follow(const Behaviour& behaviour, double slack = 0.0);

  // Sets the rates between nodes to their changes when `base` changes by `drift` and `risky`.
  void follow_change(const Behaviour& base, const Field& drift, const Field& risky);

  // Each adds to `flow`, per unit of time.
  void add_births(Field& flow) const { add_newborn(replaces_dead_ ? terms_.mortality : 0.0, flow); }
  void add_newborn(double births, Field& flow) const;
  void add_moves(const Field& mass, Field& flow) const;
  void add_net_flow(const Field& mass, Field& flow) const;

  // Wealth with no finite mean cannot be counted at the top, which then holds households back.
  void open_top(bool is_open) { open_top_ = is_open; }

  // On a grid too coarse for the distribution, three points make weights oscillate. Two never do.
  bool uses_two_points = false;

  JumpSystem system;
  BlockSolver solver;

 private:
  void face(const Terms& terms);
  void mark_cliffs(const Field& other_income);
  void set_drift(int i, int j, double direction, double speed);
  void add_risk(int i, int j, double gain, double spread);

  Nodes wealth_;
  Stencil stencil_;
  Field near_cliff_;  // 1 within reach of a jump in other income; empty without that part
  Terms terms_;
  bool open_top_;
  bool replaces_dead_;
};

}  // namespace hact
