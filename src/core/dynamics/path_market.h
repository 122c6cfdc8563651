#pragma once

#include <array>
#include <vector>

#include "core/equilibrium/market.h"
#include "core/linear/linear_population.h"

namespace hact {

// The derivative of one condition in one unknown or mean.
struct Slope {
  int condition;
  int date;
  int of;
  double value;
};

struct MarketSlopes {
  std::vector<Slope> by_unknown;
  std::vector<Slope> by_mean;
};

// A market at every date. Unknowns and conditions run by date, with as many at each as it has
// units.
class PathMarket {
 public:
  explicit PathMarket(const TimeGrid& time_grid) : grid(time_grid) {}
  PathMarket(const PathMarket&) = delete;
  PathMarket& operator=(const PathMarket&) = delete;
  virtual ~PathMarket() = default;

  virtual Point units() const = 0;
  virtual MeanList reads() const = 0;
  // Each date's terms depend on that date's unknowns alone, and lack with_path_effects().
  virtual DatedTerms terms(const Series& unknowns) const = 0;
  virtual Series excess(const Series& unknowns, const DatedMeans& households) const = 0;

  // The factors that multiply the stocks at time 0. They depend on that date's unknowns alone.
  virtual Revaluation revaluation(const Series& /*unknowns*/) const { return {1.0, 1.0}; }

  // By differences, for conditions that reach no further than three dates to either side.
  virtual MarketSlopes slopes(const Series& unknowns, const DatedMeans& households) const;

  // The market beyond the horizon.
  virtual std::unique_ptr<Market> final_market() const = 0;

  // Where the search starts, given the final steady state and the stocks at time 0.
  virtual Series first_guess(const Types& types, const Point& final_unknowns,
                             const Means& final_means, const Means& first) const;

  // Hears of the stocks at time 0 and their typical size, and fails if it cannot start from there.
  virtual void start_at(const Means& /*first*/, double /*scale*/) {}
  // Hears of the steady state beyond the horizon.
  virtual void end_at(const Point& /*unknowns*/, const Means& /*households*/) {}

  const TimeGrid& grid;
};

// The same unknowns at every date.
Series at_all_dates(const Point& unknowns, const TimeGrid& grid);

// Weights on a series' first four dates, whose sum is zero if it is smooth at date 0.
std::array<double, 4> continuity_weights(const TimeGrid& grid);

// For each unknown, the Jacobians of the means that a market reads; none if households do not face
// it.
using HouseholdJacobians = std::vector<std::vector<Field>>;

HouseholdJacobians household_jacobians(LinearPopulation& households, const PathMarket& market,
                                       const Point& steady_unknowns);

// The derivative of all conditions in all unknowns, with households' response: a row for each.
Field assemble(const MarketSlopes& slopes, const HouseholdJacobians& households,
               const MeanList& reads, int dates);

}  // namespace hact
