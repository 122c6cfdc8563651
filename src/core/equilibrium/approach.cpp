#include "core/equilibrium/approach.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/equilibrium/feasible_rates.h"
#include "core/equilibrium/system_search.h"
#include "core/equilibrium/two_returns.h"
#include "core/model/feasibility.h"

namespace hact {
namespace {

constexpr double kUnpeopledTail = 1e-14;  // So little mass has no bearing on prices.
// In units of the rate: any nearer to its bound, illiquid wealth is too large to settle.
constexpr double kIlliquidMargin = 2e-3;
// A Jacobian needs households' means to more digits than a rough rate does.
constexpr double kSystemValueTolerance = 1e-8;
constexpr double kSystemRateTolerance = 1e-4;
// A pass through a life is so dear that it pays to arrive with the rate and its slope known well.
constexpr double kRoughLifeTolerance = 1e-7;

// The nodes up to a little beyond the wealth that households reach on coarser grids, if that
// leaves out at least half of them.
std::optional<Types> populated_heads(const Types& types, const Population& coarse) {
  Types heads;
  int saved = 0;
  for (const Model& model : types) {
    const Nodes& nodes = model.wealth;
    const double reached = coarse[static_cast<int>(heads.size())].wealth_reached(kUnpeopledTail);
    auto end =
        std::upper_bound(nodes.begin(), nodes.end(), reached + 0.1 * (reached - nodes.front()));
    end = model.parts.open_top() || model.parts.life || model.parts.illiquid
              ? nodes.end()
              : end + std::min<std::ptrdiff_t>(8, nodes.end() - end);
    heads.push_back(model.on(Nodes(nodes.begin(), end)));
    saved += model.nodes() - 2 * heads.back().nodes();
  }
  return saved >= 0 ? std::optional(heads) : std::nullopt;
}

bool search_rate(Supply& supply, const Interval& range, const Control& control, Lead& lead) {
  RateSearch search = search_rates(supply, range, control);
  Interval ends{};
  if (lead.keeps_branch || !has_illiquid(supply.types)) return search.follow(lead);
  return find_rate(search, supply.types, lead, ends);
}

}  // namespace

std::optional<Types> coarsen_all(const Types& types) {
  Types coarse;
  bool any = false;
  for (const Model& model : types) {
    if (model.parts.illiquid) {
      // The coarsest grids of two assets can start a value, but say little of prices.
      const bool is_fine = model.nodes() * model.layers() > 1500;
      any = any || is_fine;
      coarse.push_back(is_fine ? coarsen_two_assets(model).value_or(model) : model);
      continue;
    }
    const std::optional<Nodes> nodes = coarsen(model.wealth);
    any = any || nodes.has_value();
    coarse.push_back(model.on(nodes ? *nodes : model.wealth));
  }
  return any ? std::optional(coarse) : std::nullopt;
}

Territory::Territory(const Types& types, const Market& market) {
  const std::vector<Point> own = market.own_guesses();
  if (!own.empty()) {
    std::copy_if(own.begin(), own.end(), std::back_inserter(starts),
                 [&](const Point& guess) { return admits(types, market.terms(guess)); });
    if (!starts.empty()) return;
    const TermsByType terms = market.terms(own.back());
    for (std::size_t type = 0; type < types.size(); ++type)
      require_well_posed(types[type], terms[type]);
    throw Failure("guess_never_settles", {{"r", terms[0].r}});
  }
  ranges = feasible_rates(types, market);
  Interval& range = ranges.front();
  const double unit = std::min(market.units()[0], range.high - range.low);
  if (has_illiquid(types) && !market.prices_illiquid()) range.high -= kIlliquidMargin * unit;
  for (const Model& model : types) {
    if (!model.parts.life) continue;
    // With finite lives the rate has no ceiling to close in on, and usually lies near rho.
    const double span = model.parts.life->span();
    for (const double r : {model.own.rho, model.own.rho + 2.0 / span, model.own.rho - 2.0 / span}) {
      if (r <= range.low || r >= range.high - 0.2 * unit) continue;
      for (const Point& start : market.guesses(r)) starts.push_back(start);
    }
    first_slope += 0.1 * model.share * span * span * model.own.income->mean;
  }
  if (!starts.empty()) return;
  for (const double below : {0.2, 0.7, 0.04, 2.0}) {
    const double r = range.high - below * unit;
    if (r <= range.low) continue;
    for (const Point& start : market.guesses(r)) starts.push_back(start);
  }
  if (starts.empty()) starts = market.guesses(range.high);
}

Lead first_lead(const Types& types, const Territory& territory, std::optional<Lead> known) {
  Lead lead = known ? std::move(*known) : Lead{territory.starts.front(), territory.first_slope};
  lead.starts_with_rate = !territory.ranges.empty();
  lead.is_thrifty = !lead.starts_with_rate || is_dear(types);
  return lead;
}

RateSearch search_rates(Supply& supply, const Interval& range, const Control& control) {
  return {[&supply, &control](double r) { return supply.try_rate(r, control); }, range,
          supply.market.units()[0], control};
}

bool find_rate(RateSearch& search, const Types& types, Lead& lead, Interval& ends) {
  const bool can_turn = has_illiquid(types);
  // A scan can step over two roots that lie close together.
  if (can_turn && lead.slope == 0.0) return search.scan(lead, ends, true) || search.follow(lead);
  return search.follow(lead) || search.scan(lead, ends, can_turn);
}

bool search_system(Supply& supply, const Territory& territory, const Control& control, Lead& lead,
                   int& trials) {
  Control exact = control;
  exact.tol_value = std::min(control.tol_value, kSystemValueTolerance);
  exact.tol_rate = std::min(control.tol_rate, kSystemRateTolerance);
  SystemSearch search(supply, exact);
  bool cleared = search.follow(lead);
  trials = search.trials();
  if (cleared || lead.is_last_hope) return cleared;
  const auto start_at = [&](const Point& start) {
    Lead other{start};
    other.starts_with_rate = lead.starts_with_rate;
    other.is_thrifty = lead.is_thrifty;
    cleared = search.follow(other);
    const bool nearer =
        !other.excess.empty() && (lead.excess.empty() || norm(other.excess) < norm(lead.excess));
    if (cleared || nearer) lead = other;
  };
  if (supply.market.prices_illiquid()) {
    const auto start = bracket_two_returns(search, territory.starts.front(), supply.market.units());
    if (start) start_at(*start);
  }
  for (const Point& start : territory.starts) {
    if (!cleared) start_at(start);
  }
  trials = search.trials();
  lead.is_last_hope = !cleared && lead.is_thrifty;
  return cleared;
}

bool explore(Supply& supply, const Territory& territory, const Control& control, Lead& lead) {
  Lead improved = lead;
  improved.is_last_hope = lead.is_last_hope || lead.keeps_branch;
  int trials = 0;
  try {
    const bool cleared = lead.is_system()
                             ? search_system(supply, territory, control, improved, trials)
                             : search_rate(supply, territory.ranges.front(), control, improved);
    if (!cleared && improved.is_last_hope && !lead.keeps_branch) {
      lead = improved;
      lead.slopes = Square();
    }
    if (!cleared) return false;
  } catch (const Failure&) {
    return false;
  }
  improved.is_last_hope = lead.is_last_hope;
  lead = improved;
  return true;
}

std::unique_ptr<Supply> approach(Types types, const Market& market, const Territory& territory,
                                 const Control& control, const Population* nearby, Lead& lead,
                                 const Refit& refit) {
  Control rough = control.preliminary();
  if (has_life_cycle(types)) rough.tol_value = rough.tol_rate = kRoughLifeTolerance;
  const auto supply_on = [&](const Types& placed) {
    auto supply = std::make_unique<Supply>(placed, market);
    if (nearby != nullptr) supply->population.start_from(*nearby);
    return supply;
  };
  std::vector<Types> ladder;
  for (auto rung = coarsen_all(types); rung && nearby == nullptr; rung = coarsen_all(ladder.back()))
    ladder.push_back(*rung);
  // One coarse grid misses a system's prices by enough to move the nodes that they call for. A
  // rough search on as many nodes as the last grid has spares a life cycle a second exact one.
  const bool rehearses = refit && ladder.size() == 1 && lead.is_system() && has_life_cycle(types);
  if (rehearses) ladder.insert(ladder.begin(), types);

  std::unique_ptr<Supply> coarse;
  double coarser_rate = 0.0;
  bool has_coarser_rate = false;
  for (; !ladder.empty(); ladder.pop_back()) {
    coarse = supply_on(ladder.back());
    nearby = &coarse->population;
    if (rehearses) rough.tol_rate = kSystemRateTolerance;
    if (!explore(*coarse, territory, rough, lead)) {
      nearby = nullptr;
      has_coarser_rate = false;
    } else if (!lead.is_system()) {
      // The scheme's order tells by what share of its last move the next grid moves the rate.
      double& r = lead.unknowns[0];
      const double move =
          has_coarser_rate ? (r - coarser_rate) / std::pow(kCoarsening, types[0].order) : 0.0;
      coarser_rate = r;
      has_coarser_rate = true;
      r += std::min(move, 0.5 * (territory.ranges.front().high - r));
    }
  }

  if (refit && (nearby != nullptr || !coarse)) types = refit(lead.unknowns);

  // Wealth that nobody reaches has no bearing on prices, so the search can do without it.
  const std::optional<Types> heads =
      nearby != nullptr ? populated_heads(types, *nearby) : std::nullopt;
  if (!heads || control.means_only) return supply_on(heads.value_or(types));
  Control exact = rough;
  exact.tol_value = control.tol_value;
  exact.tol_rate = 0.5 * control.tol_rate;
  const std::unique_ptr<Supply> head = supply_on(*heads);
  const bool found = explore(*head, territory, exact, lead);
  std::unique_ptr<Supply> whole = supply_on(types);
  for (int type = 0; found && type < whole->population.size(); ++type) {
    whole->population[type].adopt_head(head->population[type]);
  }
  return whole;
}

}  // namespace hact
