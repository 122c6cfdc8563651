#pragma once

#include "core/distribution/two_assets.h"
#include "core/paths/household_path.h"

namespace hact {

// A path with two assets. The scheme keeps the corrections of the steady state beyond the horizon.
class TwoAssetPath final : public HouseholdPath {
 public:
  TwoAssetPath(const TwoAssets& beyond, const TimeGrid& time_grid, const Field& start);

  const Model& model() const override { return household_.model(); }
  double certainty_equivalent(int k, int i, int row) const override {
    return std::exp(level_[k](i, row));
  }

 private:
  void look_back(const DatedTerms& terms, int type, const Control& control) override;
  double step_forward(int k, double rate, Field& history, const Control& control) override;

  std::vector<Field> level_;  // By date, and twice more beyond the horizon
  TwoAssetHousehold household_;
  TwoAssetMotion motion_;
  Field earlier_mass_;  // What the last solve had at the date before
};

}  // namespace hact
