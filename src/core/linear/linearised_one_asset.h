#pragma once

#include <array>
#include <vector>

#include "core/distribution/dynasties.h"
#include "core/linear/linearised.h"

namespace hact {

// With one asset, over the nodes that households reach.
class LinearisedOneAsset final : public Linearised {
 public:
  LinearisedOneAsset(const Dynasties& steady, MeanList outputs);

  const Model& model() const override { return household_.model(); }
  Means respond_to_value(const double* change, double* flow) override;
  void set_shifts(const Series& shifts) override;
  void solve_value(int shift, double* x) override { solve_with(value_solvers_[shift], x); }
  void solve_expectation(int shift, double* x) override {
    solve_with(expectation_solvers_[shift], x);
  }

 private:
  // A table's change at a node, per unit of the value's change at the two nodes on each side less
  // its own, and in the middle per unit of its own.
  using Sensitivity = std::array<Field, 5>;

  void behave_at(const Value& value);
  void measure_sensitivities();
  std::vector<Field> tables_at(const Value& value);
  void apply(const Sensitivity& sensitivity, const Field& change, Field& result) const;
  const Field& face(const Terms& other, Behaviour& behaviour, Field& flow) override;
  void solve_with(BlockSolver& solver, double* x);

  Household household_;
  Motion motion_;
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
