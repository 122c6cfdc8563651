#pragma once

#include <optional>

#include "core/equilibrium/supply.h"

namespace hact {

// Clears a market with several unknowns by Broyden's method, in the market's units. Steps shorten
// until households' problem has a solution and the excess falls. Where the market has exact
// derivatives, only households' part of the Jacobian is differenced and learnt.
class SystemSearch {
 public:
  SystemSearch(Supply& supply, const Control& control);

  // Improves `lead`, and returns whether it clears the market; the supply is then left solved
  // there.
  bool follow(Lead& lead);

  // Empty where households' problem has no solution.
  std::optional<Point> excess_at(const Point& unknowns);

  // Evaluates `lead` and its Jacobian there, by one-sided differences in the direction `sign`.
  bool measure_at(Lead& lead, double sign);

  int trials() const { return trials_; }

 private:
  bool descend(Lead& lead, Lead& nearest);
  bool evaluate(Lead& lead);
  bool measure_jacobian(Lead& lead, double sign = -1.0);
  bool compose_jacobian(Lead& lead);
  void learn(Lead& lead, const Point& step, const Point& excess) const;
  bool take_step(Lead& lead, bool persist);
  bool try_step(Lead& lead, const Point& step, bool by_newton_measure);

  Supply& supply_;
  const Control& control_;
  Point units_;
  std::optional<MarketJacobian> exact_;  // At the last lead
  int trials_ = 0;
};

}  // namespace hact
