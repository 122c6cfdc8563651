#include "core/equilibrium/curves.h"

#include <algorithm>
#include <iterator>
#include <optional>

#include "core/distribution/automatic_grid.h"
#include "core/equilibrium/feasible_rates.h"
#include "core/equilibrium/system_search.h"

namespace hact {
namespace {

// A market whose first condition is replaced by a given rate.
class FixedRate final : public Market {
 public:
  FixedRate(const Market& market, double r) : market_(market), r_(r) {}

  MeanList reads() const override { return market_.reads(); }
  TermsByType terms(const Point& unknowns) const override { return market_.terms(unknowns); }
  Interval rates() const override { return market_.rates(); }
  Point units() const override { return market_.units(); }
  Point excess(const Point& unknowns, const Means& households) const override {
    Point result = market_.excess(unknowns, households);
    // The premium then clears the market for capital, and leaves that for liquid wealth open.
    if (market_.prices_illiquid()) result[1] = result[0] - result[1];
    result[0] = unknowns[0] - r_;
    return result;
  }

 private:
  const Market& market_;
  double r_;
};

bool solve_others(Supply& supply, const Control& control, Lead& lead) {
  if (lead.is_system()) return SystemSearch(supply, control).follow(lead);
  supply.excess_at(lead.unknowns, control);
  return true;
}

// The search starts from the unknowns of a `nearby` point, if any, and leaves its own there.
std::optional<CurvePoint> point_at(const Types& types, const Market& market, double r,
                                   const Control& control, Point& nearby) {
  const FixedRate fixed(market, r);
  Lead lead{nearby};
  if (!nearby.empty()) lead.unknowns[0] = r;
  // Capital hardly moves, and so neither does its return.
  if (!nearby.empty() && market.prices_illiquid()) lead.unknowns[1] += nearby[0] - r;
  if (nearby.empty() || !admits(types, market.terms(lead.unknowns))) lead = {market.guesses(r)[0]};
  lead.is_thrifty = is_dear(types);
  const TermsByType terms = market.terms(lead.unknowns);
  if (!admits(types, terms)) return std::nullopt;
  Types placed = place_nodes(types, terms, [&](const Types& pilots) {
    Population pilot(pilots);
    pilot.solve(terms, control.preliminary());
    return reach_of(pilot);
  });
  for (;;) {
    Supply supply(placed, fixed);
    if (!solve_others(supply, control, lead)) return std::nullopt;
    const std::vector<double> top_mass = top_masses(supply.population);
    if (make_room(placed, terms, top_mass)) continue;
    supply.population.verify();
    nearby = lead.unknowns;
    return CurvePoint{r, supply.means[kAssets], *std::max_element(top_mass.begin(), top_mass.end()),
                      market.excess(lead.unknowns, supply.means)[0]};
  }
}

}  // namespace

std::vector<CurvePoint> trace_curves(const Types& types, const Market& market,
                                     const std::vector<double>& rates, const Point& equilibrium,
                                     const Control& control) {
  const Interval range = market.rates();
  std::vector<CurvePoint> points;
  const auto trace = [&](auto first, auto last) {
    for (Point nearby = equilibrium; first != last; ++first) {
      if (*first <= range.low || *first >= range.high) continue;
      if (const auto point = point_at(types, market, *first, control, nearby))
        points.push_back(*point);
    }
  };
  const auto middle = equilibrium.empty()
                          ? rates.begin()
                          : std::lower_bound(rates.begin(), rates.end(), equilibrium[0]);
  trace(std::make_reverse_iterator(middle), rates.rend());
  std::reverse(points.begin(), points.end());
  trace(middle, rates.end());
  return points;
}

}  // namespace hact
