#pragma once

#include "core/equilibrium/equations.h"
#include "core/linear/linear_population.h"

namespace hact {

// The derivatives of a market at its steady state.
struct MarketDerivatives {
  // Of the equations, by variable: the unknowns, their derivatives in time, the means that are
  // read, and the shocks.
  std::vector<Point> residuals;
  std::vector<Revaluation> revaluation;  // By unknown, and then by shock
};

// What stays the same while a market's parameters leave the steady state alone.
struct MarketOutline {
  Point units;
  std::vector<bool> is_state;
  MeanList reads;
  TermsByType terms;
  std::vector<TermsChange> changes;  // Of the terms: by unknown, and then by shock
  double bond_frequency;             // See find_roles().
};

// Any market to first order, as equations in deviations from its steady state.
class LinearEquations final : public Equations {
 public:
  // `outline` must outlive this.
  LinearEquations(const MarketOutline& outline, MarketDerivatives derivatives);

  DatedTerms terms(const Series& levels) const override;
  Series residuals(const Situation& at) const override;
  Revaluation revaluation(const Point& levels) const override;

  // The shock that residuals() includes, at as many dates as it has.
  int shock = 0;
  Series shock_path;

 private:
  struct Entry {
    int equation;
    int variable;
    double slope;
  };

  const MarketOutline& outline_;
  MarketDerivatives derivatives_;
  std::vector<Entry> entries_;  // Those that are not zero
};

}  // namespace hact
