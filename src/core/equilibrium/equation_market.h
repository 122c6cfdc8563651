#pragma once

#include <vector>

#include "core/equations/scales.h"
#include "core/equilibrium/rate_search.h"

namespace hact {

// A market's equations in a steady state. Its unknowns are those that remain once the variables
// that only report are set aside, and its excess is relative to the sizes of terms at the guess.
class EquationMarket final : public Market {
 public:
  // `guess` has rough means, which only give a scale. `own` has households' terms before the market
  // sets any. For `origin`, see Equations.
  EquationMarket(const MarketForm& form, const MarketValues& guess, TermsByType own,
                 const MarketValues* origin = nullptr);

  MeanList reads() const override;
  TermsByType terms(const Point& unknowns) const override;
  Point excess(const Point& unknowns, const Means& households) const override;
  std::optional<MarketJacobian> jacobian(const Point& unknowns,
                                         const Means& households) const override;
  Interval rates() const override { return {}; }
  std::vector<Point> own_guesses() const override;
  Point units() const override { return Point(equations.size(), 1.0); }

  // All unknowns of the form.
  Point complete(const Point& unknowns, const Means& households) const;

  // The Jacobian of a search, with each equation over the size of its terms there.
  Square in_typical_sizes(const Lead& lead) const;

  // The places, among the equations as written, of some that repeat each other whatever households
  // do. Empty if none do.
  std::vector<int> repeated_equations() const;

  const Equations equations;
  Series sizes;  // What each residual is divided by

  bool reads_means(int row) const;

 private:
  Point with_own_equations_met(Point guess) const;
  Series levels(const Point& unknowns, const Means& households) const;

  TermsByType own_;
  MarketValues guess_;
};

}  // namespace hact
