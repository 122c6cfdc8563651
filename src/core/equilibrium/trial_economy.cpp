#include "core/equilibrium/trial_economy.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/distribution/two_assets.h"
#include "core/equilibrium/feasible_rates.h"

namespace hact {
namespace {

bool is_same_placement(const Model& a, const Model& b) {
  return a.wealth == b.wealth && a.illiquid == b.illiquid && a.grid.loosenings == b.grid.loosenings;
}

// Two assets are solved by iterations, which also gain from the last mass and corrections.
void carry_over(const Group& from, Group& to) {
  to.start_from(from);
  const auto* known = dynamic_cast<const TwoAssets*>(&from);
  const Model &before = from.model(), &now = to.model();
  if (known == nullptr || before.nodes() != now.nodes() || before.rows() != now.rows()) return;
  auto& group = static_cast<TwoAssets&>(to);
  group.mass = known->mass;
  group.household.level = known->household.level;
}

// A market with guesses of its own has no range of rates.
bool is_in_range(const Market& market, const Point& unknowns) {
  const Interval rates = market.rates();
  if (unknowns.size() > 1 || rates.low == rates.high) return true;
  return unknowns[0] > rates.low && unknowns[0] < rates.high;
}

}  // namespace

Supply& TrialEconomy::supply_for(const Visit& visit) {
  const Candidate& candidate = *visit.candidate;
  const Types placed = placement(candidate.types, candidate.market->terms(visit.unknowns));
  if (visit.candidate == candidate_ &&
      std::equal(placed.begin(), placed.end(), supply_->types.begin(), is_same_placement))
    return *supply_;
  auto next = std::make_unique<Supply>(placed, *candidate.market);
  for (int type = 0; supply_ && type < next->population.size(); ++type)
    carry_over(supply_->population[type], next->population[type]);
  supply_ = std::move(next);
  candidate_ = visit.candidate;
  return *supply_;
}

bool TrialEconomy::evaluate(Visit& visit) {
  is_solved_ = false;
  if (!visit.candidate) return false;
  const Market& market = *visit.candidate->market;
  try {
    if (!is_in_range(market, visit.unknowns) ||
        !admits(visit.candidate->types, market.terms(visit.unknowns)))
      return false;
    Supply& supply = supply_for(visit);
    Point& outputs = visit.outputs = supply.excess_at(visit.unknowns, control);
    if (!std::isfinite(norm(outputs))) return false;
    visit.exact = market.jacobian(visit.unknowns, supply.means);
    visit.asset_scale = supply.population.asset_scale(supply.means);
    // Assets have a pole at the highest rate, which their share in excess has not.
    if (visit.has_one_rate()) outputs[0] = std::asinh(outputs[0] / visit.asset_scale);
    const Point misses = visit.candidate->misses(supply.population, visit.unknowns, control);
    outputs.insert(outputs.end(), misses.begin(), misses.end());
    outputs.insert(outputs.end(), supply.means.begin(), supply.means.end());
    is_solved_ = std::isfinite(norm(outputs));
    return is_solved_;
  } catch (const Failure&) {
    return false;
  }
}

}  // namespace hact
