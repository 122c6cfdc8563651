#include "core/dynamics/transition.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <variant>

#include "core/distribution/automatic_grid.h"
#include "core/equilibrium/equilibrium.h"
#include "core/model/tail.h"

namespace hact {
namespace {

constexpr int kMostExtensions = 8;

// Adds nodes above each automatic grid whose top holds more than `allowed`, and returns whether
// there was one. Adding nodes, rather than moving them, keeps the starting equilibrium exact.
bool extend_grids(Types& types, const std::vector<double>& top_mass, double allowed) {
  bool extended = false;
  for (std::size_t type = 0; type < types.size(); ++type) {
    Model& model = types[type];
    if (model.given_upper || model.parts.illiquid || top_mass[type] <= allowed) continue;
    const bool counts_tail = model.parts.open_top() && top_mass[type] < 1e-6;
    if (counts_tail) continue;
    model.wealth = extend_nodes(model.wealth, 2.0 * model.wealth.back() - model.wealth.front());
    extended = true;
  }
  return extended;
}

std::variant<Equilibrium, Shortage> final_state(const Types& types, const PathMarket& market,
                                                const TransitionStart& start,
                                                const Control& control) {
  const std::unique_ptr<Market> last = market.final_market();
  if (last && !start.returns) return clear_market(types, *last, control, start.unknowns);
  Population population(types);
  population.solve(last ? last->terms(start.unknowns) : market.terms({}).back(), control);
  return Equilibrium{std::move(population), {start.unknowns}, {}, 0};
}

bool settles(const Population& population) {
  for (int type = 0; type < population.size(); ++type) {
    const auto& group = static_cast<const AgelessGroup&>(population[type]);
    if (!Tail(group.model(), group.behaviour.terms).has_moment(1.0)) return false;
  }
  return true;
}

Transition solve_towards(const Equilibrium& last, PathMarket& market, const TransitionStart& start,
                         const Control& control, const Progress& progress) {
  const Population& steady = last.population;
  std::vector<Field> mass;
  Means first{};
  const TermsByType first_terms =
      market.terms(at_all_dates(last.lead.unknowns, market.grid)).front();
  for (int type = 0; type < steady.size(); ++type) {
    const Model& model = steady[type].model();
    mass.push_back(start.mass[type].resized(model.nodes()));
    Behaviour unsolved;
    unsolved.terms = first_terms[type];
    add_means(first, model.share, average(model, unsolved, mass.back(), {kAssets, kIlliquid}));
  }
  Transition result{
      std::make_unique<PopulationPath>(steady, market.grid, mass), {}, last.lead.unknowns, {}};
  if (settles(steady)) result.final_means = steady.means(all_means());
  if (last.lead.unknowns.empty()) {
    result.households->solve(with_path_effects(market.terms({}), market.grid),
                             market.revaluation({}), control);
    return result;
  }
  const Means final_means = steady.means(all_means());
  market.end_at(last.lead.unknowns, final_means);
  market.start_at(first, steady.asset_scale(final_means));
  Series guess =
      market.first_guess(result.households->types, last.lead.unknowns, final_means, first);
  result.cleared = clear_path(*result.households, market, steady, last.lead.unknowns,
                              std::move(guess), control, progress);
  return result;
}

std::vector<double> highest_top_masses(const Transition& transition, const Population& steady) {
  std::vector<double> masses = top_masses(steady);
  for (std::size_t type = 0; type < masses.size(); ++type) {
    if (!transition.final_means) masses[type] = 0.0;
    const HouseholdPath& path = *transition.households->paths[type];
    for (int k = 0; k < path.grid.dates(); ++k) {
      const Means means = average(path.model(), path.behaviour[k], path.mass[k], {kTopMass});
      masses[type] = std::max(masses[type], std::abs(means[kTopMass]));
    }
  }
  return masses;
}

}  // namespace

Transition solve_transition(Types types, PathMarket& market, const TransitionStart& start,
                            const Control& control, const Progress& progress) {
  if (start.unknowns.empty()) {
    require_feasible_dates(types, with_path_effects(market.terms({}), market.grid), market.grid);
  }
  for (int extensions = 0;; ++extensions) {
    const bool may_extend = extensions < kMostExtensions;
    const std::variant<Equilibrium, Shortage> outcome = final_state(types, market, start, control);
    if (const auto* shortage = std::get_if<Shortage>(&outcome)) {
      if (may_extend && extend_grids(types, shortage->top_mass, kNegligibleTopMass)) continue;
      throw Failure(shortage->explanation);
    }
    const Equilibrium& last = std::get<Equilibrium>(outcome);
    Transition transition = solve_towards(last, market, start, control, progress);
    const std::vector<double> top_mass = highest_top_masses(transition, last.population);
    if (!may_extend || !extend_grids(types, top_mass, 100.0 * kNegligibleTopMass))
      return transition;
  }
}

}  // namespace hact
