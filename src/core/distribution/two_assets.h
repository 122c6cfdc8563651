#pragma once

#include "core/distribution/group.h"
#include "core/distribution/two_asset_motion.h"
#include "core/hjb/two_asset_household.h"
#include "core/model/feasibility.h"

namespace hact {

// Households with a liquid and an illiquid asset.
class TwoAssets final : public AgelessGroup {
 public:
  // Iterative solves leave more of their flows unbalanced than direct ones.
  static constexpr double kBalance = 1e-8;

  explicit TwoAssets(const Model& model) : household(model), motion(model) {}

  const Model& model() const override { return household.model(); }

  void solve(const Terms& terms, const Control& control, double /*stride*/) override {
    choose(terms, control);
    motion.settle(behaviour, control.tol_value, control.poll, mass);
    tolerance_ = control.tol_value;
  }

  void choose(const Terms& terms, const Control& control) {
    require_well_posed(model(), terms);
    household.solve(terms, control);
    behaviour.record(household.scheme);
    behaviour.record_value(model(), household.level);
  }

  void verify(double tolerance) const override {
    motion.verify(behaviour, mass, std::max({tolerance, kBalance, 100.0 * tolerance_}));
  }

  void start_from(const Group& other) override {
    household.start_from(static_cast<const TwoAssets&>(other).household);
  }

  void start_at(const Field& level, const Field& weights) override {
    household.start_at(level);
    mass = weights;
  }

  TwoAssetHousehold household;
  TwoAssetMotion motion;

 private:
  double tolerance_ = 0.0;
};

}  // namespace hact
