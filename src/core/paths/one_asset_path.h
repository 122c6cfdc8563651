#pragma once

#include "core/distribution/dynasties.h"
#include "core/paths/household_path.h"

namespace hact {

// A path with one asset.
class OneAssetPath final : public HouseholdPath {
 public:
  OneAssetPath(const Dynasties& beyond, const TimeGrid& time_grid, const Field& start);

  const Model& model() const override { return household_.model(); }
  double certainty_equivalent(int k, int i, int row) const override {
    return value_[k].certainty_equivalent(i, row);
  }

 private:
  void look_back(const DatedTerms& terms, int type, const Control& control) override;
  double step_forward(int k, double rate, Field& history, const Control& control) override;
  const Value& value_at(int k) const { return k < grid.dates() ? value_[k] : beyond_; }

  std::vector<Value> value_;
  Household household_;
  Motion motion_;
  Value beyond_;
  Value target_;
};

}  // namespace hact
