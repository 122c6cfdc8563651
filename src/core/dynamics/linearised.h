#pragma once

#include <array>
#include <vector>

#include "core/distribution/dynasties.h"
#include "core/dynamics/dated_terms.h"

namespace hact {

// What a unit change of the terms does at one date, before the value or the mass has moved.
struct News {
  Series value_source;  // The change of the HJB equation's residual
  Series flow;          // Of the net flow of mass into each node
  Means means{};
};

// One type around its steady state. With A and G the operators of the two equations, changes obey
//   -value' = -A value + news.value_source,
//   mass' = -G^T mass + flow(value) + news.flow.
// All derivatives come from differencing the scheme itself, so no part or parameter needs code
// here. Vectors run by state and then by node, over the nodes that households reach.
class Linearised {
 public:
  Linearised(const Dynasties& steady, MeanList outputs);

  int size() const { return model().nodes() * model().states(); }
  const Model& model() const { return household_.model(); }
  const Terms& terms() const { return behaviour_.terms; }

  // The size of each of the flattened terms against which a change of it is small.
  Series term_scales() const;
  News news(const Series& change_of_terms);

  // The same for a unit rise in the factor that multiplies all wealth; its `flow` comes at once.
  News revaluation() const;

  // Writes the flow that a change of the value causes, and returns what it does to the means.
  Means respond_to_value(const double* change, double* flow);

  // What `output` averages, less its mean.
  Series outcome(Mean output) const;

  // Where errors in changes of the value, and in expectations, matter.
  Series value_weights() const { return weights(1.0); }
  Series expectation_weights() const { return weights(-1.0); }

  // These overwrite x with (shift + A)^-1 x and (shift + G)^-1 x.
  void set_shifts(const Series& shifts);
  void solve_value(int shift, double* x) { solve_with(value_solvers_[shift], x); }
  void solve_expectation(int shift, double* x) { solve_with(expectation_solvers_[shift], x); }

 private:
  // A table's change at a node, per unit of the value's change at the two nodes on each side less
  // its own, and in the middle per unit of its own.
  using Sensitivity = std::array<Field, 5>;

  void measure_sensitivities();
  std::vector<Field> tables_at(const Value& value);
  void apply(const Sensitivity& sensitivity, const Field& change, Field& result) const;
  Series weights(double power_of_wealth) const;
  Series flat(const Field& field) const;
  void solve_with(BlockSolver& solver, double* x);

  Household household_;
  Behaviour behaviour_;
  Motion motion_;
  Field mass_;
  MeanList outputs_;
  Sensitivity drift_;
  Sensitivity risky_;
  std::vector<Field> gradients_;  // Of each output's mean in the value
  std::vector<BlockSolver> value_solvers_;
  std::vector<BlockSolver> expectation_solvers_;
  Field change_;
  Field drift_change_;
  Field risky_change_;
};

}  // namespace hact
