#include "core/equilibrium/equilibrium.h"

#include <algorithm>
#include <string>
#include <utility>

#include "core/distribution/automatic_grid.h"
#include "core/equilibrium/approach.h"
#include "core/equilibrium/diagnosis.h"
#include "core/hjb/howard.h"

namespace hact {
namespace {

// At the border between two grids, the prices on each can call for the other.
constexpr int kMostRefits = 3;

using Outcome = std::variant<Equilibrium, Shortage>;

Outcome clear_one_market(Supply& supply, const Territory& territory, const Control& control,
                         Lead lead) {
  Control fast = control;
  fast.method = Method::kAuto;
  const std::vector<Interval>& ranges = territory.ranges;
  Interval excess{};
  std::vector<double> top_mass;
  for (const Interval& range : ranges) {
    RateSearch search = search_rates(supply, range, fast);
    Interval ends{};
    if (!find_rate(search, supply.types, lead, ends)) {
      excess.low = ends.low;
      if (&range == &ranges.front()) {
        excess.high = supply.try_rate(range.high, fast).excess;
        top_mass = top_masses(supply.population);
      }
      continue;
    }
    int trials = search.trials();
    if (control.method != Method::kAuto) {
      // The paper's methods start afresh at each rate, so they take over only near the answer.
      RateSearch last = search_rates(supply, range, control);
      if (!last.follow(lead)) throw Stall("breakdown", {{"r", lead.unknowns[0]}});
      trials += last.trials();
    }
    const double remaining = supply.clear_at_last_rate(control);
    return Equilibrium{std::move(supply.population), lead, {remaining}, trials};
  }
  Failure explanation = diagnose_rate(supply, {ranges.back().low, ranges.front().high}, excess,
                                      *std::max_element(top_mass.begin(), top_mass.end()));
  if (excess.high >= 0.0) std::fill(top_mass.begin(), top_mass.end(), 0.0);
  return Shortage{std::move(explanation), top_mass};
}

Outcome clear_system(Supply& supply, const Territory& territory, const Control& control,
                     Lead lead) {
  int trials = 0;
  if (search_system(supply, territory, control, lead, trials)) {
    supply.population.verify();
    return Equilibrium{std::move(supply.population), lead, lead.excess, trials};
  }
  if (lead.excess.empty()) throw Stall("breakdown", {{"r", lead.unknowns[0]}});
  supply.excess_at(lead.unknowns, control);
  return Shortage{diagnose_system(supply, lead), top_masses(supply.population)};
}

Outcome clear_supply(Supply& supply, const Territory& territory, Control control,
                     const Lead& lead) {
  control.tol_rate = rate_tolerance(supply.types, control);
  return (lead.is_system() ? clear_system : clear_one_market)(supply, territory, control, lead);
}

Outcome clear_from(const Types& placed, const Market& market, const Territory& territory,
                   const Control& control, Lead lead, const Population* nearby = nullptr,
                   const Refit& refit = {}) {
  lead = first_lead(placed, territory, std::move(lead));
  const std::unique_ptr<Supply> supply =
      approach(placed, market, territory, control, nearby, lead, refit);
  return clear_supply(*supply, territory, control, lead);
}

// The wealth that households reach on pilot grids, where more room could help.
std::vector<Reached> pilot_reach(const Types& pilots, const Market& market,
                                 const Territory& territory, const Control& control, Lead& lead) {
  Supply pilot(pilots, market);
  const Control rough = control.preliminary();
  if (explore(pilot, territory, rough, lead)) return reach_of(pilot.population);
  // A search that failed left the households anywhere, or unsolved.
  const Point excess = pilot.excess_at(
      lead.is_system() ? lead.unknowns : Point{territory.ranges.front().high}, rough);
  if (lead.is_system() || excess[0] < 0.0) return reach_of(pilot.population);
  std::vector<Reached> limits;
  for (const Model& model : pilots) limits.push_back({model.wealth.front()});
  return limits;
}

// Searches until the grids hold the distribution. `placed` becomes those grids.
Equilibrium clear_with_room(Types& placed, const Market& market, const Territory& territory,
                            const Control& control, Lead lead, const Population* start,
                            Refit refit) {
  const auto search = [&] {
    try {
      return clear_from(placed, market, territory, control, lead, start, std::exchange(refit, {}));
    } catch (const Failure& failure) {
      const bool jumps = std::string(failure.what()) == "excess_jumps";
      if (!jumps || !is_means_tested(placed, market.terms({failure.numbers().at("r")}))) throw;
      throw Failure("indifferent_to_trap", failure.numbers());
    }
  };
  // A system can fail for reasons that no room mends, so it gets only a little more.
  for (int failures = 0;;) {
    Outcome outcome = search();
    if (auto* found = std::get_if<Equilibrium>(&outcome)) {
      if (!make_room(placed, market.terms(found->lead.unknowns), found->population))
        return std::move(*found);
    } else {
      const Shortage& shortage = std::get<Shortage>(outcome);
      const bool hopeless = lead.is_system() && ++failures > (is_dear(placed) ? 0 : 3);
      if (hopeless || !make_room(placed, market.terms(territory.starts.front()), shortage.top_mass))
        throw Failure(shortage.explanation);
    }
  }
}

}  // namespace

std::optional<Types> own_grids(const Types& types, const TermsByType& terms,
                               const Control& control) {
  Types placed;
  try {
    for (std::size_t type = 0; type < types.size(); ++type)
      placed.push_back(on_own_grid(types[type], terms[type], control));
  } catch (const Failure&) {
    return std::nullopt;
  }
  return placed;
}

Equilibrium clear_near(Supply& supply, const Control& control, Lead lead) {
  const Territory territory(supply.types, supply.market);
  lead.is_last_hope = true;
  Outcome outcome = clear_supply(supply, territory, control,
                                 first_lead(supply.types, territory, std::move(lead)));
  if (auto* found = std::get_if<Equilibrium>(&outcome)) return std::move(*found);
  throw Failure(std::get<Shortage>(outcome).explanation);
}

Outcome clear_market(const Types& placed, const Market& market, const Control& control,
                     const Point& guess) {
  Outcome outcome = clear_from(placed, market, Territory(placed, market), control, {guess});
  if (auto* shortage = std::get_if<Shortage>(&outcome))
    shortage->explanation = Failure("system_not_cleared", shortage->explanation.numbers());
  return outcome;
}

Equilibrium solve_equilibrium(const Types& types, const Market& market, const Control& control,
                              std::optional<Lead> known, const Population* households) {
  for (const Model& model : types) {
    if (control.method != Method::kAuto) require_paper_preferences(model, control.method);
  }
  const Territory territory(types, market);
  const TermsByType terms = market.terms(territory.starts.front());
  Lead lead = first_lead(types, territory, std::move(known));
  Types placed = place_nodes(types, terms, [&](const Types& pilots) {
    return pilot_reach(pilots, market, territory, control, lead);
  });
  if (!has_automatic_grid(types))
    return clear_with_room(placed, market, territory, control, lead, households, {});

  // Grids follow from prices and prices from grids, which settles in a round or two.
  Types fitted = placed;
  const auto refit = [&](const Point& unknowns) {
    return placed = fitted = own_grids(types, market.terms(unknowns), control).value_or(placed);
  };
  Equilibrium found = clear_with_room(placed, market, territory, control, lead, households, refit);
  for (int round = 0; round < kMostRefits; ++round) {
    const std::optional<Types> own = own_grids(types, market.terms(found.lead.unknowns), control);
    if (!own || have_same_grids(*own, fitted)) break;
    placed = fitted = *own;
    try {
      Equilibrium next =
          clear_with_room(placed, market, territory, control, found.lead, &found.population, {});
      next.trials += found.trials;
      found = std::move(next);
    } catch (const Failure&) {
      break;
    }
  }
  return found;
}

std::optional<double> lower_root(const Equilibrium& found, const Market& market,
                                 const Control& control) {
  if (found.lead.is_system() || found.lead.slope >= 0.0) return std::nullopt;
  Types coarse = found.population.types();
  while (std::optional<Types> next = coarsen_all(coarse)) coarse = std::move(*next);
  const double r = found.lead.unknowns[0];
  const Control rough = control.preliminary();
  try {
    for (const Interval& range : Territory(coarse, market).ranges) {
      if (range.low >= r) continue;
      Supply supply(coarse, market);
      Lead lead{{r - market.units()[0]}};
      if (search_rates(supply, {range.low, std::min(r, range.high)}, rough).follow(lead))
        return lead.unknowns[0];
    }
  } catch (const Failure&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace hact
