#pragma once

#include <vector>

#include "core/distribution/dynasties.h"
#include "core/dynamics/dated_terms.h"

namespace hact {

// One type over time, for given terms at each date: the HJB equation backward from a stationary
// value beyond the horizon, then the Fokker-Planck equation forward from a starting mass.
class HouseholdPath {
 public:
  HouseholdPath(const Dynasties& beyond, const TimeGrid& time_grid, const Field& start);

  // Each solve starts from the one before.
  void solve(const DatedTerms& terms, int type, double revaluation, const Control& control);

  const Model& model() const { return household_.model(); }

  const TimeGrid& grid;
  std::vector<Value> value;
  std::vector<Behaviour> behaviour;
  std::vector<Field> mass;  // Signed weights, as steps of second order in time make them

 private:
  void look_back(const DatedTerms& terms, int type, const Control& control);
  void move_forward(const Control& control);
  const Value& value_at(int k) const { return k < grid.dates() ? value[k] : beyond_; }

  Household household_;
  Motion motion_;
  Value beyond_;
  Value target_;
  Field revision_;
  Field start_;
};

// All types over time.
class PopulationPath {
 public:
  PopulationPath(const Population& beyond, const TimeGrid& grid, const std::vector<Field>& start);

  // Wealth at time 0 is multiplied by `revaluation`.
  void solve(const DatedTerms& terms, double revaluation, const Control& control);
  DatedMeans means(const MeanList& wanted) const;

  const Types types;
  std::vector<HouseholdPath> paths;
};

}  // namespace hact
