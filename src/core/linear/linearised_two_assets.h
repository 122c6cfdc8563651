#pragma once

#include <array>
#include <vector>

#include "core/distribution/two_assets.h"
#include "core/linear/linearised.h"

namespace hact {

// With two assets. The scheme keeps the corrections of the steady state.
class LinearisedTwoAssets final : public Linearised {
 public:
  LinearisedTwoAssets(const TwoAssets& steady, MeanList outputs, Poll poll, double tolerance);

  const Model& model() const override { return scheme_.model; }
  Means respond_to_value(const double* change, double* flow) override;
  void set_shifts(const Series& shifts) override;
  void solve_value(int shift, double* x) override { solve_with(value_systems_[shift], x); }
  void solve_expectation(int shift, double* x) override {
    solve_with(expectation_systems_[shift], x);
  }

 private:
  // A choice's change at a node, per unit of the value's change at each neighbour less its own, in
  // the order of Margins, and last per unit of its own.
  using Sensitivity = std::array<Field, 5>;

  void measure_sensitivities();
  const Field& face(const Terms& other, Behaviour& behaviour, Field& flow) override;
  void solve_with(TwoAssetSystem& system, double* x);

  TwoAssetScheme scheme_;
  TwoAssetMotion motion_;
  Field level_;
  Poll poll_;
  double solve_tolerance_;
  std::vector<Sensitivity> sensitivities_;  // By table of a behaviour
  Behaviour changes_;
  std::vector<TwoAssetSystem> value_systems_;
  std::vector<TwoAssetSystem> expectation_systems_;
};

}  // namespace hact
