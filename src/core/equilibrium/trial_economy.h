#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "core/equilibrium/supply.h"

namespace hact {

// Households and their market, at some values of the free parameters.
struct Candidate {
  Candidate() = default;
  Candidate(const Candidate&) = delete;
  Candidate& operator=(const Candidate&) = delete;
  virtual ~Candidate() = default;

  // The targets' weighted misses for households who were solved at `unknowns`.
  virtual Point misses(Population& population, const Point& unknowns,
                       const Control& control) const = 0;

  Point place;  // The parameters, on the unit cube
  Types types;
  std::unique_ptr<Market> market;
};

// The candidate at a place, or null where the parameters make no model.
using Candidates = std::function<std::shared_ptr<const Candidate>(const Point&)>;

// A candidate at some unknowns, which need not clear its market.
struct Visit {
  std::shared_ptr<const Candidate> candidate;
  Point unknowns;
  Point outputs = {};  // The market's conditions, the targets' misses, and all places of Means
  double asset_scale = 0.0;
  std::optional<MarketJacobian> exact = {};

  bool has_one_rate() const { return unknowns.size() == 1 && !exact; }
  int conditions() const { return static_cast<int>(unknowns.size()); }
  int targets() const { return static_cast<int>(outputs.size()) - conditions() - kMeanPlaces; }
  Point misses() const { return {outputs.begin() + conditions(), outputs.end() - kMeanPlaces}; }
};

// Solves one candidate after another, each from the households of the last.
class TrialEconomy {
 public:
  using Placement = std::function<Types(const Types&, const TermsByType&)>;

  // Fills in the rest of `visit`, unless households have no solution there or an output is not
  // finite.
  bool evaluate(Visit& visit);

  // Households on the nodes that go with `visit`, as they were left if those are the last.
  Supply& supply_for(const Visit& visit);

  bool is_solved() const { return is_solved_; }  // Whether the last evaluation succeeded
  const Population& households() const { return supply_->population; }
  // Gives back the households that a search took from the last supply.
  void resume(Population taken) { supply_->population = std::move(taken); }

  Placement placement;
  Control control;

 private:
  std::shared_ptr<const Candidate> candidate_;
  std::unique_ptr<Supply> supply_;
  bool is_solved_ = false;
};

}  // namespace hact
