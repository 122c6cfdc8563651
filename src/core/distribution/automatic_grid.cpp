#include "core/distribution/automatic_grid.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/distribution/dynasties.h"
#include "core/distribution/two_asset_grids.h"
#include "core/hjb/solve.h"
#include "core/model/feasibility.h"
#include "core/model/tail.h"
#include "core/model/terms_by_age.h"

namespace hact {
namespace {

constexpr double kNoIncome = 1e-6;    // Below this share of the mean, an income sets no scale.
constexpr double kBoundFading = 1e6;  // The factor by which the effect of a bound should fade
constexpr int kPilotNodes = 97;
constexpr int kLifePilotNodes = 49;  // Each is solved at every age.
constexpr double kPilotPower = 3.0;

// Spans of the grid, as multiples of the present value of income at the discount rate.
constexpr double kNarrowest = 0.2;
constexpr double kFirstTried = 64 * kNarrowest;
constexpr double kWidest = 1e9;
// An open top counts the tail beyond it, so it need only lie where income no longer matters.
constexpr double kWidestOpen = 0x1p24 * kNarrowest;
constexpr double kRiskyLifeRoom = 64.0;  // Times the span first tried
constexpr double kKnee = 0.1;
// Between these, a life refines its first cells. With fewer nodes it has none to spare.
constexpr int kFewNodes = 250, kManyNodes = 1000;

// Room for the pilot grid's error, and for shocks and windfalls.
constexpr double kHeadroom = 1.25;

// Where a state barely saves at the limit, the mass there moves ten times as much as the nodes do.
// So they must agree closely, unless another search is dear.
constexpr double kSameNodes = 1e-7;
constexpr double kSameDearNodes = 2e-4;

// As a share of `lower`: a limit that allows less debt than this is far from it.
constexpr double kFarFromLower = 0.1;

// Of Group::held_back(). It moves mean wealth by about this share of a life's income, or less.
constexpr double kNegligiblyHeldBack = 1e-6;

double lifetime_income(const Model& model, const Terms& terms) {
  return income_scale(model, terms) / terms.discount();
}

// The same for the poorest quarter, since a few rich can make the mean say nothing of them.
double poor_lifetime_income(const Model& model, const Terms& terms) {
  const Income& income = *terms.income;
  std::vector<int> states(income.states());
  std::iota(states.begin(), states.end(), 0);
  std::sort(states.begin(), states.end(),
            [&](int a, int b) { return income.levels[a] < income.levels[b]; });
  double poorer = 0.0;
  for (const int j : states) {
    poorer += income.shares[j];
    if (poorer < 0.25 || income.levels[j] < kNoIncome * income.mean) continue;
    const double poor = typical_income(model, terms, income.levels[j]) / terms.discount();
    return std::max(poor, kNoIncome * lifetime_income(model, terms));
  }
  return lifetime_income(model, terms);
}

// Many of the young are at a limit of zero, where their propensity to consume depends on the first
// cells. So a life with few nodes keeps those about as fine as they are with many.
double knee_share(const Model& model) {
  if (!model.parts.life || model.grid.lower < 0.0 || model.grid.nodes < kFewNodes) return kKnee;
  return kKnee * std::pow(std::min(1.0 * model.grid.nodes / kManyNodes, 1.0), 2);
}

// The paper's scheme keeps quadratic nodes for as long as they resolve the poor.
GridSpec spanning(const Model& model, const Terms& terms, double span) {
  GridSpec grid = model.grid;
  grid.upper = grid.lower + span;
  grid.knee.reset();
  const double poor = poor_lifetime_income(model, terms);
  if (!grid.power && (model.order == 2 || span > 4.0 * kFirstTried * poor))
    grid.knee = knee_share(model) * poor;
  return grid;
}

Model pilot_for(const Model& model, const Terms& terms, double span) {
  Model coarse = model;
  coarse.grid.power.reset();
  coarse.grid.nodes = kManyNodes;  // For the usual knee, which leaves more nodes to the tail
  GridSpec grid = spanning(coarse, terms, span);
  grid.nodes = model.parts.life ? kLifePilotNodes : kPilotNodes;
  if (!grid.knee) grid.power = kPilotPower;
  return model.on(grid);
}

double widest_span(const Model& model, const Terms& terms) {
  return (model.parts.open_top() ? kWidestOpen : kWidest) * lifetime_income(model, terms);
}

// Whether a span can still be doubled. Only an open top may stay where it holds mass.
bool can_widen(const Model& model, const Terms& terms, double span) {
  if (span < 0.99 * widest_span(model, terms)) return true;
  if (model.parts.open_top()) return false;
  throw Failure("no_upper", {{"upper", model.grid.lower + span}});
}

// With r >= rho wealth grows without end, and any bound bends the solution near it. Its effect on
// a household with wealth x fades as (x / bound)^(mpc / growth): aim for kBoundFading if feasible.
double span_for_growth(const Model& model, const Terms& terms) {
  if (model.parts.open_top()) return widest_span(model, terms);
  const double growth = model.preferences.psi * (model.net_return(terms) - terms.rho);
  const double factor = std::pow(kBoundFading, growth / limiting_mpc(model, terms));
  return std::clamp(factor, 10.0, 1000.0) * lifetime_income(model, terms);
}

double first_span(const Model& model, const Terms& terms) {
  if (model.given_upper) return *model.given_upper - model.grid.lower;
  // A finite life cuts the tail of risky wealth short.
  if (model.parts.life && model.parts.risky)
    return kRiskyLifeRoom * kFirstTried * lifetime_income(model, terms);
  const bool has_tail = model.parts.risky || model.parts.mortal;
  return has_tail ? widest_span(model, terms) : kFirstTried * lifetime_income(model, terms);
}

// Whether the limit of a life stays far above `lower` at every age. Nodes move with that limit, so
// the one at zero would mark nothing, and those spread evenly below it would miss the households.
bool is_lower_out_of_reach(const Model& model, const Terms& terms) {
  if (!model.parts.life || model.grid.lower >= 0.0) return false;
  const std::vector<Terms> by_age = terms_by_age(model, terms);
  return std::all_of(by_age.begin(), by_age.end(), [&](const Terms& own) {
    return model.grid.lower + own.limit_shift > kFarFromLower * model.grid.lower;
  });
}

}  // namespace

std::vector<Reached> reach_of(const Population& population) {
  std::vector<Reached> reached(population.size());
  for (int type = 0; type < population.size(); ++type) {
    const Group& group = population[type];
    reached[type] = group.model().parts.illiquid
                        ? two_asset_reached(static_cast<const AgelessGroup&>(group))
                        : Reached{group.wealth_reached(0.1 * kNegligibleTopMass)};
  }
  return reached;
}

std::vector<double> top_masses(const Population& population) {
  std::vector<double> masses(population.size());
  for (int type = 0; type < population.size(); ++type) {
    masses[type] = std::abs(population[type].means({kTopMass})[kTopMass]);
  }
  return masses;
}

Types place_nodes(const Types& types, const TermsByType& terms, const Reach& reach) {
  const std::size_t count = types.size();
  std::vector<double> spans(count);
  std::vector<Reached> reached(count);
  std::vector<std::optional<TwoAssetGrids>> two_assets(count);
  bool searching = has_automatic_grid(types);
  for (std::size_t k = 0; k < count; ++k) {
    spans[k] = first_span(types[k], terms[k]);
    if (types[k].parts.illiquid)
      two_assets[k].emplace(types[k], lifetime_income(types[k], terms[k]));
  }
  while (searching) {
    Types pilots;
    for (std::size_t k = 0; k < count; ++k)
      pilots.push_back(two_assets[k] ? two_assets[k]->pilot()
                                     : pilot_for(types[k], terms[k], spans[k]));
    reached = reach(pilots);
    searching = false;
    for (std::size_t k = 0; k < count; ++k) {
      if (two_assets[k]) {
        searching = two_assets[k]->widen(reached[k]) || searching;
        continue;
      }
      const bool full = reached[k].wealth - types[k].grid.lower >= 0.99 * spans[k];
      if (types[k].given_upper || !full || !can_widen(types[k], terms[k], spans[k])) continue;
      spans[k] *= 8.0;
      searching = true;
    }
  }

  Types placed;
  for (std::size_t k = 0; k < count; ++k) {
    Model model = types[k];
    if (is_lower_out_of_reach(model, terms[k])) model.grid.node_at_zero = false;
    if (two_assets[k] || model.given_upper) {
      placed.push_back(two_assets[k] ? two_assets[k]->fitted(reached[k]) : model.on(model.grid));
      continue;
    }
    const double wanted = std::min(kHeadroom * (reached[k].wealth - model.grid.lower),
                                   0.99 * widest_span(model, terms[k]));
    double span = kNarrowest * lifetime_income(model, terms[k]);
    // The newborn start at zero, and a premium on debt sets in there.
    while (span < wanted || (types[k].grid.node_at_zero && model.grid.lower + 0.5 * span < 0.0))
      span *= 2.0;
    placed.push_back(model.on(spanning(model, terms[k], span)));
  }
  return placed;
}

bool make_room(Types& placed, const TermsByType& terms, const std::vector<double>& top_mass) {
  bool widened = false;
  for (std::size_t k = 0; k < placed.size(); ++k) {
    Model& model = placed[k];
    if (model.parts.illiquid) {
      widened =
          TwoAssetGrids::make_room(model, lifetime_income(model, terms[k]), top_mass[k]) || widened;
      continue;
    }
    const double span = model.wealth.back() - model.wealth.front();
    if (model.given_upper || top_mass[k] <= kNegligibleTopMass) continue;
    if (!can_widen(model, terms[k], span)) continue;
    model = model.on(spanning(model, terms[k], 2.0 * span));
    widened = true;
  }
  return widened;
}

bool make_room(Types& placed, const TermsByType& terms, const Population& solved) {
  bool changed = make_room(placed, terms, top_masses(solved));
  for (int type = 0; type < solved.size(); ++type) {
    if (!can_loosen(placed[type]) || solved[type].held_back() <= kNegligiblyHeldBack) continue;
    ++placed[type].grid.loosenings;
    changed = true;
  }
  return changed;
}

bool has_automatic_grid(const Types& types) {
  return std::any_of(types.begin(), types.end(), [](const Model& model) {
    return !model.given_upper || (model.parts.illiquid && !model.given_illiquid_upper);
  });
}

bool have_same_grids(const Types& first, const Types& second) {
  const double share = is_dear(first) ? kSameDearNodes : kSameNodes;
  const auto agree = [&](const Nodes& a, const Nodes& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [&](double x, double y) {
      return std::abs(x - y) <= share * (x - a.front());
    });
  };
  return std::equal(first.begin(), first.end(), second.begin(),
                    [&](const Model& a, const Model& b) {
                      return agree(a.wealth, b.wealth) && agree(a.illiquid, b.illiquid);
                    });
}

Model with_own_limit(const Model& model, const Terms& terms, const Control& control) {
  Types placed{on_own_grid(model, terms, control)};
  const auto is_moved = [](const Terms& own) { return own.limit_shift > 0.0; };
  const std::vector<Terms> by_age = terms_by_age(placed[0], terms);
  if (!can_loosen(model) || std::none_of(by_age.begin(), by_age.end(), is_moved)) return placed[0];
  for (;;) {
    Population solved(placed);
    solved.solve({terms}, control.preliminary());
    if (!make_room(placed, {terms}, solved)) return placed[0];
  }
}

Model on_own_grid(const Model& model, const Terms& terms, const Control& control) {
  return place_nodes({model}, {terms},
                     [&](const Types& pilots) {
                       Population pilot(pilots);
                       pilot.solve({terms}, control.preliminary());
                       return reach_of(pilot);
                     })
      .front();
}

Household solve_on_own_grid(const Model& model, const Terms& terms, const Control& control) {
  if (model.given_upper) return solve_from_scratch(model.on(model.grid), terms, control);
  require_well_posed(model, terms);
  if (!Tail(model, terms).has_moment(1.0)) {
    const GridSpec grid = spanning(model, terms, span_for_growth(model, terms));
    return solve_from_scratch(model.on(grid), terms, control);
  }

  Types placed{on_own_grid(model, terms, control)};
  for (;;) {
    Dynasties solved(solve_from_scratch(placed.front(), terms, control), true);
    solved.settle();
    const double top_mass = std::abs(solved.means({kTopMass})[kTopMass]);
    if (!make_room(placed, {terms}, {top_mass})) return std::move(solved.household);
  }
}

}  // namespace hact
