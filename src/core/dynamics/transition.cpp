#include "core/dynamics/transition.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <variant>

#include "core/distribution/automatic_grid.h"
#include "core/dynamics/audit.h"
#include "core/equilibrium/approach.h"
#include "core/equilibrium/equation_market.h"
#include "core/equilibrium/equilibrium.h"
#include "core/model/tail.h"

namespace hact {
namespace {

constexpr int kMostExtensions = 8;

// A path may bring this much mass to the top of a grid before it is solved again on a longer one.
constexpr double kHarmlessTopMass = 100.0 * kNegligibleTopMass;
// The same for a top that counts the wealth beyond it.
constexpr double kHarmlessTail = 1e-6;

// The audit allows this multiple of the search's tolerance, and at least what a steady state
// misses.
constexpr double kAuditSlack = 100.0, kLeastAuditTolerance = 1e-7;

// Adds nodes above each automatic grid whose top holds more than `allowed`, and returns whether
// there was one. Adding nodes, rather than moving them, keeps the starting equilibrium exact.
bool extend_grids(Types& types, const std::vector<double>& top_mass, double allowed) {
  bool extended = false;
  for (std::size_t type = 0; type < types.size(); ++type) {
    Model& model = types[type];
    if (model.given_upper || model.parts.illiquid || top_mass[type] <= allowed) continue;
    const bool counts_tail = model.parts.open_top() && top_mass[type] < kHarmlessTail;
    if (counts_tail) continue;
    model.wealth = extend_nodes(model.wealth, 2.0 * model.wealth.back() - model.wealth.front());
    extended = true;
  }
  return extended;
}

bool settles(const Population& population) {
  for (int type = 0; type < population.size(); ++type) {
    const auto& group = static_cast<const AgelessGroup&>(population[type]);
    if (!Tail(group.model(), group.behaviour.terms).has_moment(1.0)) return false;
  }
  return true;
}

// Unless a path of a smaller shock is known, all unknowns close their gap to the final state at
// twice the discount rate.
Series first_guess(const EquationPath& path, const TransitionProblem& problem) {
  const Equations& equations = path.equations;
  Series guess;
  for (int k = 0; k < path.grid.dates(); ++k) {
    for (const int v : equations.unknowns) {
      const bool is_state = equations.roles[v] == Role::kState;
      const double origin = is_state ? path.first_level(v) : equations.origin[v];
      const double last = equations.centre[v];
      guess.push_back(problem.known.empty()
                          ? last + (origin - last) *
                                       std::exp(-2.0 * path.scales.rate * path.grid.time(k))
                          : origin + problem.stretch * (problem.known[guess.size()] - origin));
    }
  }
  return guess;
}

// A parameter's scale is at least its move, which the steady state does not know of.
Scales scales_along(const DynamicMarket& market, const Table& parameters) {
  const Equations& equations = market.equations;
  Series moves(equations.variables());
  for (std::size_t p = 0; p < parameters.size(); ++p)
    moves[market.values.unknowns.size() + p] = largest_size(parameters[p]);
  Scales scales(equations, equations.centre, market.scales.rate, moves);
  scales.define(equations, equations.centre);
  return scales;
}

Transition solve_towards(const Economy& last, const TransitionProblem& problem,
                         const Control& control, const Progress& progress) {
  const Population& steady = last.households;
  const DynamicMarket& market = *last.market;
  const Scales scales = scales_along(market, problem.parameters);
  EquationPath path(market.equations, market.structure, scales, problem.grid, problem.roughness);
  path.start(problem.parameters, problem.stocks);
  std::vector<Field> mass;
  mass.reserve(steady.size());
  for (int type = 0; type < steady.size(); ++type)
    mass.push_back(problem.mass[type].resized(steady[type].model().nodes()));
  Transition result;
  result.households = std::make_unique<PopulationPath>(steady, problem.grid, mass);
  if (settles(steady)) result.last = market.values;

  ClearedPath& cleared = result.cleared;
  if (market.equations.size() == 0) {
    result.households->solve(terms_along(path, {}, problem.own), path.revaluation(path.faced({})),
                             control);
  } else {
    cleared = clear_path(*result.households, path, problem.own, last, first_guess(path, problem),
                         control, progress);
  }
  result.means = result.households->means(all_means(steady[0].model()));
  result.variables = all_variables(path, cleared.unknowns, result.means);
  result.revaluation = path.revaluation(path.faced(cleared.unknowns));
  result.misses = audit_path(path, market.equations, result.variables, cleared.means,
                             std::max(kAuditSlack * cleared.tolerance, kLeastAuditTolerance),
                             problem.grid.dates());
  return result;
}

// Households' terms at the last date, with the market's unknowns as they were.
TermsByType last_terms(const DynamicMarket& market, const MarketValues& last, TermsByType own) {
  const Series values = last.all();
  Table faced;
  for (const FacedInput& input : market.form.faced) faced.push_back({values[input.input]});
  DatedTerms terms{std::move(own)};
  market.form.face(faced, terms);
  return terms[0];
}

// The economy in the steady state of the last date, on the nodes of `types`.
std::variant<std::unique_ptr<Economy>, Shortage> final_economy(const Types& types,
                                                               const Economy& start,
                                                               const TransitionProblem& problem,
                                                               const Control& control) {
  const DynamicMarket& market = *start.market;
  MarketValues last = market.values;
  for (std::size_t p = 0; p < last.parameters.size(); ++p) {
    if (market.moves[p]) last.parameters[p] = problem.parameters[p].back();
  }
  const TermsByType own = last_terms(market, last, problem.own.back());
  const auto around = [&](Population steady) {
    return std::make_unique<Economy>(std::move(steady), market.form, last, market.moves,
                                     control.poll, &market);
  };
  if (problem.returns || market.equations.size() == 0) {
    Population steady(types);
    steady.solve(own, control);
    return around(std::move(steady));
  }
  FinalMarket search;
  if (problem.final_market) {
    search = problem.final_market(types, own);
  } else {
    const auto equations = std::make_shared<EquationMarket>(market.form, last, own, &market.values);
    search = {
        equations, Territory(types, *equations).starts.front(),
        [equations](const Point& x, const Means& means) { return equations->complete(x, means); }};
  }
  std::variant<Equilibrium, Shortage> outcome =
      clear_market(types, *search.market, control, search.guess);
  if (const auto* shortage = std::get_if<Shortage>(&outcome)) return *shortage;
  auto& found = std::get<Equilibrium>(outcome);
  last.unknowns = search.complete(found.lead.unknowns, found.population.means(all_means(types[0])));
  return around(std::move(found.population));
}

std::vector<double> highest_top_masses(const Transition& transition, const Population& steady) {
  std::vector<double> masses = top_masses(steady);
  for (std::size_t type = 0; type < masses.size(); ++type) {
    if (!transition.last) masses[type] = 0.0;
    const HouseholdPath& path = *transition.households->paths[type];
    for (int k = 0; k < path.grid.dates(); ++k) {
      const Means means = average(path.model(), path.behaviour[k], path.mass[k], {kTopMass});
      masses[type] = std::max(masses[type], std::abs(means[kTopMass]));
    }
  }
  return masses;
}

}  // namespace

Transition solve_transition(const Economy& start, const TransitionProblem& problem,
                            const Control& control, const Progress& progress) {
  const DynamicMarket& market = *start.market;
  require_manageable(market, problem.grid);
  Types types = start.households.types();
  // What no search can mend is refused first.
  EquationPath path(market.equations, market.structure, market.scales, problem.grid,
                    problem.roughness);
  path.start(problem.parameters, problem.stocks);
  if (market.equations.size() == 0)
    require_feasible_dates(types, terms_along(path, {}, problem.own), problem.grid);

  for (int extensions = 0;; ++extensions) {
    const bool may_extend = extensions < kMostExtensions;
    std::unique_ptr<Economy> other;
    if (!problem.returns || extensions > 0) {
      auto outcome = final_economy(types, start, problem, control);
      if (const auto* shortage = std::get_if<Shortage>(&outcome)) {
        if (may_extend && extend_grids(types, shortage->top_mass, kNegligibleTopMass)) continue;
        throw Failure(shortage->explanation);
      }
      other = std::move(std::get<std::unique_ptr<Economy>>(outcome));
    }
    const Economy& last = other ? *other : start;
    if (problem.check_final && extensions == 0) problem.check_final(last);
    Transition transition = solve_towards(last, problem, control, progress);
    const std::vector<double> top_mass = highest_top_masses(transition, last.households);
    if (!may_extend || !extend_grids(types, top_mass, kHarmlessTopMass)) return transition;
  }
}

}  // namespace hact
