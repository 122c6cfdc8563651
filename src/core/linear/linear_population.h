#pragma once

#include <memory>
#include <vector>

#include "core/linear/passes.h"
#include "core/linear/periods.h"
#include "core/linear/reduced_type.h"
#include "core/math/complex_system.h"

namespace hact {

// By type: a change of the flattened terms.
using TermsChange = std::vector<Series>;

// weight * (plus - minus)
TermsChange change_between(const TermsByType& plus, const TermsByType& minus, double weight);

// The sum of `changes` times `weights`, of terms like these.
TermsChange combination(const std::vector<TermsChange>& changes, const Series& weights,
                        const TermsByType& like);

bool is_zero(const TermsChange& change);

// PopulationPath to first order, around a steady state.
class LinearPopulation {
 public:
  // `grid` must outlive this.
  LinearPopulation(const Population& steady, MeanList wanted, const TimeGrid& grid,
                   Resolution resolution, const Poll& poll);

  // The changes of some outputs' means at each date, for changes of the terms at each date.
  DatedMeans respond(const std::vector<TermsChange>& changes, const MeanList& of);

  // The same for all outputs when each stock at time 0 is multiplied by 1 + its `change`.
  DatedMeans respond_to_revaluation(const Revaluation& change);

  // By output: row t and column s hold the change at date t for `change` at date s alone, known
  // from time 0. It is the fake-news method of Auclert, Bardoczy, Rognlie and Straub (2021) if
  // dates are even, and one pass for each column if not.
  std::vector<Field> jacobians(const TermsChange& change, const MeanList& of);

  // The same for all outputs by period; see add_period_jacobians().
  std::vector<Field> period_jacobians(const TermsChange& change, const Periods& periods);

  // By change and output; see transfer_functions().
  ComplexRows transfer(const std::vector<TermsChange>& changes, Growth growth);

  const MeanList outputs;

 private:
  std::size_t place_of_output(Mean output) const;

  const TimeGrid& grid_;
  std::vector<std::unique_ptr<ReducedType>> types_;
  std::array<DatedMeans, 2>
      revalued_;  // The response to each unit revaluation, once it has been asked for
  Poll poll_;
};

}  // namespace hact
