#pragma once

#include <memory>
#include <vector>

#include "core/distribution/group.h"
#include "core/paths/dated_terms.h"

namespace hact {

// One type over time, for given terms at each date: the HJB equation backward from a stationary
// value beyond the horizon, then the Fokker-Planck equation forward from a starting mass.
class HouseholdPath {
 public:
  HouseholdPath(const HouseholdPath&) = delete;
  HouseholdPath& operator=(const HouseholdPath&) = delete;
  virtual ~HouseholdPath() = default;

  // Each solve starts from the one before.
  void solve(const DatedTerms& terms, int type, const Revaluation& revaluation,
             const Control& control);

  virtual const Model& model() const = 0;
  virtual double certainty_equivalent(int k, int i, int row) const = 0;

  const TimeGrid& grid;
  std::vector<Behaviour> behaviour;
  std::vector<Field> mass;  // Signed weights, as steps of second order in time make them

 protected:
  HouseholdPath(const TimeGrid& time_grid, const Field& start)
      : grid(time_grid), behaviour(grid.dates()), mass(grid.dates(), start), start_(start) {}

  // Fills `behaviour`.
  virtual void look_back(const DatedTerms& terms, int type, const Control& control) = 0;
  // Turns `rate` times the history of a step into the mass at date k. Returns how far its total
  // may be from 1.
  virtual double step_forward(int k, double rate, Field& now, const Control& control) = 0;

 private:
  Field start_;
};

// All types over time.
class PopulationPath {
 public:
  PopulationPath(const Population& beyond, const TimeGrid& grid, const std::vector<Field>& start);

  void solve(const DatedTerms& terms, const Revaluation& revaluation, const Control& control);
  DatedMeans means(const MeanList& wanted) const;

  const Types types;
  std::vector<std::unique_ptr<HouseholdPath>> paths;
};

}  // namespace hact
