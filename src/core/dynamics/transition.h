#pragma once

#include <memory>
#include <optional>

#include "core/dynamics/path_search.h"
#include "core/equilibrium/market.h"

namespace hact {

// The search for the steady state that a path ends in.
struct FinalMarket {
  std::shared_ptr<const Market> market;
  Point guess;
  // All unknowns of the form, from the market's own and from households' means.
  std::function<Point(const Point&, const Means&)> complete;
};

struct TransitionProblem {
  TimeGrid grid;
  Table parameters;         // A path for each that moves
  DatedTerms own;           // Households' terms before the market sets any
  std::vector<Field> mass;  // By type, at time 0
  FirstStocks stocks;
  bool returns = false;  // Whether the last date's market is that of the start
  Roughness roughness = {};

  // The unknowns for the same shock at another size, and this one's size over that.
  Series known = {};
  double stretch = 1.0;

  // A built-in market has a faster search than its equations.
  std::function<FinalMarket(const Types&, const TermsByType&)> final_market = {};
  // Sees the final steady state before a path to it is sought, and may fail.
  std::function<void(const Economy&)> check_final = {};
};

struct Transition {
  std::unique_ptr<PopulationPath> households;
  ClearedPath cleared;
  Table variables;  // By input of the equations
  DatedMeans means;
  Revaluation revaluation{};
  Series misses;                     // See audit_path().
  std::optional<MarketValues> last;  // The final steady state, unless wealth grows without end
};

// From `start` to the steady state of the last date's market. Automatic grids gain nodes if
// households come near their top.
Transition solve_transition(const Economy& start, const TransitionProblem& problem,
                            const Control& control, const Progress& progress);

}  // namespace hact
