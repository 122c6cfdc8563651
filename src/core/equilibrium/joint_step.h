#pragma once

#include "core/equilibrium/market.h"
#include "core/math/dense.h"

namespace hact {

// Markets and targets to first order. Variables are the market's unknowns and then the parameters;
// outputs are its conditions and then the targets' misses. Any further outputs are ignored.
class JointSlopes {
 public:
  // What some outputs say, once the market's part is set apart.
  struct Standing {
    Point gap;     // How far the unknowns are from clearing the market
    Point misses;  // Of the targets, if it cleared
    double shift;  // How far clearing it moves them
  };

  struct Step {
    Point change;  // By variable
    double miss;   // The size of the misses that it would leave
  };

  // `columns` has the outputs' derivatives, by variable.
  JointSlopes(std::vector<Point> columns, int unknowns, int targets);

  Standing standing(const Point& outputs) const;

  // The step that clears the market and comes nearest to the targets, with the parameters' change
  // between `low` and `high`.
  Step step(const Standing& from, const Point& low, const Point& high) const;

  // What a `change` of the variables does to all outputs.
  Point effect(const Point& change) const;

 private:
  std::vector<Point> columns_;
  int unknowns_;
  int targets_;
  DenseSolver market_;
  std::vector<Standing> by_parameter_;
};

}  // namespace hact
