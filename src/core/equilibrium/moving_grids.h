#pragma once

#include "core/distribution/automatic_grid.h"

namespace hact {

// Automatic grids scale with the present value of income, and jump where wealth calls for a bound
// twice as high. This holds the jumps still, so that nodes move smoothly with parameters and
// prices, and are the types' own wherever the bounds still suit them.
class MovingGrids {
 public:
  MovingGrids() = default;

  // Those that cover what households on pilot grids reach.
  static MovingGrids covering(const Population& pilots, const TermsByType& terms);
  // Those that give these nodes at these terms.
  static MovingGrids like(const Types& placed, const TermsByType& terms);

  Types pilots(const Types& types, const TermsByType& terms) const;
  Types placed(const Types& types, const TermsByType& terms) const;

 private:
  MovingGrids(const Types& types, const TermsByType& terms, std::vector<Reached> reached);
  std::vector<Reached> reached(const Types& types, const TermsByType& terms) const;

  std::vector<Reached> heights_;  // By type: above the limit, in present values of income
  std::vector<int> loosenings_;
};

}  // namespace hact
