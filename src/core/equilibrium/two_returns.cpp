#include "core/equilibrium/two_returns.h"

#include <cmath>

namespace hact {
namespace {

constexpr int kHalvings = 13;

// Sets r so that the liquid asset clears at this illiquid `yield`, and returns the excess there.
// Prices at which wealth never settles count as too high.
std::optional<Point> clear_liquid(SystemSearch& search, double yield, double unit,
                                  Point& unknowns) {
  std::optional<Point> found;
  Interval rates{yield - 3.0 * unit, yield + unit};
  for (int halving = 0; halving < kHalvings; ++halving) {
    Point trial = unknowns;
    trial[0] = 0.5 * (rates.low + rates.high);
    trial[1] = yield - trial[0];
    const std::optional<Point> excess = search.excess_at(trial);
    (!excess || (*excess)[1] > 0.0 ? rates.high : rates.low) = trial[0];
    if (!excess) continue;
    found = excess;
    unknowns = trial;
  }
  return found;
}

// One step of Newton's method, which is enough since the budget is nearly linear.
void balance(SystemSearch& search, const Point& excess, double unit, Point& unknowns) {
  Point moved = unknowns;
  moved[2] += 0.01 * unit;
  const std::optional<Point> other = search.excess_at(moved);
  if (!other) return;
  const double step = 0.01 * excess[2] / ((*other)[2] - excess[2]);
  if (std::abs(step) < 1.0) unknowns[2] -= step * unit;
}

}  // namespace

std::optional<Point> bracket_two_returns(SystemSearch& search, Point unknowns, const Point& units) {
  std::optional<Point> start;
  Interval yields{-0.5 * units[0], 2.5 * units[0]};
  for (int halving = 0; halving < kHalvings; ++halving) {
    const double yield = 0.5 * (yields.low + yields.high);
    const std::optional<Point> excess = clear_liquid(search, yield, units[0], unknowns);
    // The first condition is that of both assets together.
    (!excess || (*excess)[0] > 0.0 ? yields.high : yields.low) = yield;
    if (!excess) continue;
    start = unknowns;
    if (unknowns.size() > 2) balance(search, *excess, units[2], unknowns);
  }
  return start;
}

}  // namespace hact
