#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "core/distribution/group.h"
#include "core/paths/dated_terms.h"

namespace hact {

// What a solve changed at the last two dates that it passed, from which it guesses the next.
class Revisions {
 public:
  explicit Revisions(const Field& like) : last_(like.nodes(), like.rows()), before_(last_) {}

  // `reach` is the coming step over the one before it.
  void guess(double reach, Field& change) const {
    const double lead = reach < 2.0 && count_ > 1 ? reach : 0.0;
    change.each(
        [&](int i, int j) { change(i, j) = last_(i, j) + lead * (last_(i, j) - before_(i, j)); });
  }

  template <class Change>
  void record(const Change& change) {
    std::swap(last_, before_);
    last_.each([&](int i, int j) { last_(i, j) = change(i, j); });
    ++count_;
  }

 private:
  Field last_, before_;
  int count_ = 0;
};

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

  const Field& start() const { return start_; }

  const TimeGrid& grid;
  std::vector<Behaviour> behaviour;
  std::vector<Field> mass;  // Signed weights, as steps of second order in time make them

 protected:
  HouseholdPath(const TimeGrid& time_grid, const Field& start)
      : grid(time_grid), behaviour(grid.dates()), mass(grid.dates(), start), start_(start) {}

  // Fills `behaviour`.
  virtual void look_back(const DatedTerms& terms, int type, const Control& control) = 0;
  // Improves the mass at date k, from `rate` times the `history` of the step, which it may
  // overwrite. Returns how far its total may be from 1.
  virtual double step_forward(int k, double rate, Field& history, const Control& control) = 0;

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
