#pragma once

#include "core/equilibrium/rate_search.h"

namespace hact {

// Households' stationary behaviour on one set of grids, as a market's unknowns vary.
class Supply {
 public:
  Supply(const Types& types, const Market& market);

  // The excess at `unknowns`. Households are solved again only if their terms have changed.
  Point excess_at(const Point& unknowns, const Control& control, double stride = 0.0);

  // For a market with one unknown. Each solve starts from the last two.
  Trial try_rate(double r, const Control& control);

  // After a search for one rate: the excess at the last one, which this makes small, with the
  // distribution checked, or fails.
  double clear_at_last_rate(const Control& control);

  const Types types;
  const Market& market;
  Population population;
  Means means{};

 private:
  MeanList reads_;
  std::vector<std::vector<double>> solved_terms_;
  Trial trial_{};
  double opposite_excess_ = 0.0;  // At the last rate where it had the other sign
  double rate_ = 0.0;
  double earlier_rate_ = 0.0;
  int solutions_ = 0;  // How many of those two rates have a solution on this grid
};

}  // namespace hact
