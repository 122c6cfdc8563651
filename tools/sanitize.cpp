// Drives every layer of the core on seeded random economies, for tools/sanitize.sh.

#include <cmath>
#include <cstdio>
#include <random>
#include <vector>

#include "core/distribution/automatic_grid.h"
#include "core/distribution/cohort_verbs.h"
#include "core/distribution/cohorts.h"
#include "core/distribution/mpc.h"
#include "core/distribution/panel.h"
#include "core/distribution/path_mpc.h"
#include "core/distribution/stationary.h"
#include "core/distribution/two_asset_mass.h"
#include "core/distribution/two_asset_verbs.h"
#include "core/dynamics/audit.h"
#include "core/dynamics/omission.h"
#include "core/equilibrium/curves.h"
#include "core/equilibrium/equation_market.h"
#include "core/equilibrium/equilibrium.h"
#include "core/equilibrium/standard_market.h"
#include "core/estimation/likelihood.h"
#include "core/estimation/moving_average.h"
#include "core/estimation/schur.h"
#include "core/estimation/simulation.h"
#include "core/estimation/whittle.h"
#include "core/hjb/error_bound.h"
#include "forms.h"

namespace {

using namespace hact;

class Draws {
 public:
  explicit Draws(unsigned seed) : engine_(seed) {}
  double uniform() { return (static_cast<double>(engine_()) + 0.5) / 4294967296.0; }
  double between(double low, double high) { return low * std::pow(high / low, uniform()); }

 private:
  std::mt19937 engine_;
};

std::shared_ptr<const Income> random_income(Draws& draws, int states) {
  Square rates(states);
  std::vector<double> levels(states);
  for (int j = 0; j < states; ++j) {
    levels[j] = draws.between(0.2, 3.0);
    if (states > 1) rates(j, (j + 1) % states) = draws.between(0.05, 2.0);
  }
  return std::make_shared<const Income>(levels, rates);
}

void add_parts(Model& model, Draws& draws) {
  const auto sometimes = [&] { return draws.uniform() < 0.3; };
  Terms& own = model.own;
  model.order = 2;
  own.frisch = 0.5, own.disutility = 0.5, own.consumption_share = 0.4;
  if (sometimes())
    model.parts.hours = static_cast<Hours>(1 + static_cast<int>(3 * draws.uniform()));
  if (sometimes()) own.borrowing_premium = 0.05;
  if (sometimes())
    model.parts.risky = true, own.premium = 0.02, own.volatility = 0.2, own.leverage = 2.0;
  if (sometimes())
    model.parts.mortal = true, own.mortality = 0.02, model.parts.annuities = sometimes();
  if (sometimes()) {
    model.parts.other_income = [](const Terms&, const Nodes& wealth, Field& table) {
      table.each([&](int i, int j) { table(i, j) = -0.005 * wealth[i]; });
    };
  }
  model.grid.node_at_zero = model.parts.mortal || own.borrowing_premium != 0.0;
  model.grid.has_tail = model.parts.open_top();
}

Model random_model(unsigned seed, Draws& draws) {
  const std::vector<int> sizes{2, 2, 1, 3, 2, 7, 2, 5, 13, 2, 34};
  Model model{{draws.between(0.5, 50), draws.between(0.1, 3)}, {}, {-0.1}};
  model.own.rho = 0.05;
  model.own.income = random_income(draws, sizes[seed % sizes.size()]);
  model.grid = {-0.1, {}, static_cast<int>(draws.between(5, model.states() > 10 ? 60 : 300)), {}};
  if (seed % 2 == 0) model.grid.upper = model.given_upper = 60.0;
  if (seed % 3 != 0) add_parts(model, draws);
  return model;
}

void use_households(const AgelessGroup& group, Draws& draws) {
  const Poll idle = [] {};
  propensity_to_consume(group.model(), group.behaviour, 0.25, draws.uniform(), idle);
  propensity_along(group.model(), {group.behaviour, group.behaviour}, {0.1, 0.2}, 0.5, idle);
  Field mass = group.mass;
  mass.each([&](int i, int j) { mass(i, j) = std::abs(mass(i, j)); });
  std::vector<double> wealth(60);
  std::vector<int> state(60);
  const Chance chance{[&] { return draws.uniform(); }, [&] { return 3.0 * draws.uniform() - 1.5; }};
  const Panel panel{wealth.data(), state.data()};
  simulate_panel(group.model(), group.behaviour, &mass, 20, {0.0, 1.0, 50.0}, chance, idle, panel);
  simulate_panel(group.model(), group.behaviour, nullptr, 60, {1.0}, chance, idle, panel);
}

// Households hold a claim whose price revalues their wealth. A rule with inertia sets the rate from
// their marginal utility, and the wage is whatever clears goods, or else assets.
MarketForm claim_form(const Terms& terms, const Means& means, bool clears_goods) {
  tools::FormWriter market(5);
  const tools::Expression r = market.unknown(0), w = market.unknown(1), price = market.unknown(2);
  const tools::Expression target = market.unknown(3), utility = market.mean(kMeanCount);
  const tools::Expression dividend = r.number(terms.r * means[kAssets]);
  market.form.is_state[3] = true;
  market.form.revaluation[0] = (price / price.apply(Op::kSteady)).place;
  market.equate(r * price, dividend + price.apply(Op::kDerivative));
  market.equate(r, target.apply(Op::kMax, r.number(-1.0)));
  market.equate(target.apply(Op::kDerivative), r.number(terms.r) + market.parameter() - target +
                                                   (utility - r.number(means[kMeanCount])));
  market.equate(market.unknown(4), w.apply(Op::kLog).apply(Op::kDerivative));
  if (clears_goods) {
    market.equate(market.mean(kConsumption),
                  r.number(means[kConsumption]) + (w - r.number(terms.w)) * market.mean(kLabor));
  } else {
    market.equate(market.mean(kAssets), price);
  }
  return market.form;
}

void estimate(const Series& times, const Response& response, Draws& draws) {
  const Series covariances =
      MovingAverage(times, {response.variables[level_of(0)], response.variables[level_of(1)]},
                    {0.0, 1.0}, 0.3, {1.0, true}, 8)
          .covariances();
  Series data(18);
  for (double& value : data) value = draws.uniform();
  log_likelihood({9, 2, data.data(), covariances.data()});
  data[4] = std::nan("");
  const Sample ragged{9, 2, data.data(), covariances.data()};
  log_likelihood(ragged);
  Pacer pacer;
  whittle_log_likelihood(ragged, pacer);
  schur_log_likelihood(ragged, 2, pacer);

  // So long that it takes transforms
  Simulation simulation(2000, {});
  simulation.add_shock(
      MovingAverage(times, {response.variables[level_of(0)]}, {}, 0.3, {0.01, true}, 0));
  Series drawn(2000);
  simulation.draw(1, {0.0}, [&] { return draws.uniform(); }, {drawn.data()});
}

// Returns whether the economy had a path. Its refusal is worth checking too.
bool shock(const Equilibrium& steady, const StandardMarket& market, unsigned seed, Draws& draws) {
  Graph graph;
  const int consumption = graph.input(OwnMeans::kOwnConsumption);
  const int is_poor = graph.apply(Op::kLess, {graph.input(OwnMeans::kWealth), graph.constant(0.7)});
  const Program own(
      graph, {graph.apply(Op::kAdd, {consumption, graph.apply(Op::kMultiply,
                                                              {is_poor, graph.constant(0.01)})})});
  Types types = steady.population.types();
  for (Model& model : types)
    model.own_means = std::make_shared<const OwnMeans>(std::vector{own}, 1);
  const TermsByType terms = market.terms(steady.lead.unknowns);
  const Control control;
  Population population(types);
  population.solve(terms, control);

  const Means means = population.means(all_means(types[0]));
  const MarketForm form = claim_form(terms[0], means, seed % 2 == 0);
  const MarketValues values{
      {terms[0].r, terms[0].w, means[kAssets], terms[0].r, 0.0}, {0.0}, means};
  const TimeGrid grid = graded_grid(0.05, seed % 5 == 0 ? 4000.0 : 100.0);
  Series times, path;
  for (int k = 0; k < grid.dates(); ++k) {
    times.push_back(grid.time(k));
    path.push_back(1e-3 * std::exp(-0.3 * grid.time(k)));
  }
  try {
    const EquationMarket equations(form, values, terms);
    equations.repeated_equations();
    clear_market(types, equations, control, equations.own_guesses()[0]);
    const Economy economy(std::move(population), form, values, {true}, control.poll);
    LinearPopulation(economy.households, {kAssets, kConsumption}, grid, {1e-4}, control.poll)
        .period_jacobians(economy.changes[0], {5, 1.0, 8});
    economy.determinacy(*economy.market, 100.0);
    const Response response = tools::response_to(economy, grid, path, seed % 5 == 0);
    find_omission(economy, response.variables, 1.0);
    if (seed % 5 == 0) estimate(times, response, draws);
    tools::transition_after(economy, grid, path);
    return true;
  } catch (const Failure&) {
    return false;
  }
}

void solve_as_the_paper_does(Model model) {
  model.order = 1;
  model.parts = {};
  model.own.borrowing_premium = model.own.mortality = 0.0;
  model.own.r = 0.02, model.own.w = 1.0;
  for (const Method method : {Method::kHowardNewton, Method::kHtkUp, Method::kHtkDown}) {
    Control paper;
    paper.method = method;
    paper.keep_iterates = true;
    model.preferences = {3.0, method == Method::kHowardNewton ? 0.25 : 0.5};
    model.grid = {-0.1, model.given_upper = 30.0, 20, 2.0};
    solve_on_own_grid(model, model.own, paper);
  }
}

void live(Model model, Draws& draws) {
  const std::vector<double> ages{20, 22, 30, 45, 60 - 1e-5, 60, 64, 70, 76, 79, 80};
  const std::vector<bool> retired{false, false, false, false, false, true,
                                  true,  true,  true,  true,  true};
  model.order = 2;
  model.parts.mortal = false;
  model.parts.life =
      std::make_shared<const LifeCycle>(ages, Series(11, 1.2), Series(11, 0.01), retired);
  model.own.mortality = 1.0 / 60, model.own.pension = 0.3;
  model.own.bequest = draws.uniform() < 0.5 ? 2.0 : 0.0, model.own.bequest_shift = 1.0;
  const Types types{model};
  StandardMarket market(types, own_terms(types));
  market.firm = Firm{1.0, 0.35, 0.1};
  const Control control;
  const Equilibrium steady = solve_equilibrium(types, market, control);
  const auto& cohorts = static_cast<const Cohorts&>(steady.population[0]);
  propensity_at_age(cohorts.model(), cohorts.behaviour, 3, 20.0, 0.1, control.poll);
  std::vector<Field> mass;
  for (const Field& own : cohorts.mass) mass.push_back(reported_mass(cohorts.model().wealth, own));
  Series wealth(40), ages_seen(40);
  std::vector<int> state(40);
  const Chance chance{[&] { return draws.uniform(); }, [&] { return 3.0 * draws.uniform() - 1.5; }};
  simulate_lives(cohorts.model(), cohorts.behaviour, mass, 20, {0.0, 90.0}, chance, control.poll,
                 {wealth.data(), state.data()}, ages_seen.data());
}

void hold_two_assets(Model model, Draws& draws) {
  model.order = 2;
  model.parts.risky = false;
  model.parts.illiquid = true;
  Terms& own = model.own;
  own.premium = 0.02, own.linear = 0.03, own.convex = draws.between(0.1, 3.0);
  own.curvature = 2.0, own.floor = 0.2, own.contribution = draws.uniform() < 0.5 ? 0.05 : 0.0;
  model.grid = {-0.1, model.given_upper = {}, 15, {}, {}, model.grid.node_at_zero};
  model.illiquid_grid = {0.0, {}, 18, {}, {}, false, model.parts.mortal};
  const Types types{model};
  StandardMarket market(types, own_terms(types));
  market.government = {0.1, 0.1, 0.0, 0.0, 0.3, Balance::kTransfer};
  const Control control;
  const Equilibrium steady = solve_equilibrium(types, market, control);
  const auto& group = static_cast<const AgelessGroup&>(steady.population[0]);
  two_asset_propensity(group.model(), {group.behaviour}, {0.25}, 0.1, control.poll);
  const Field mass = reported_two_asset_mass(group.model(), group.mass);
  Series wealth(40), illiquid(40);
  std::vector<int> state(40);
  const Chance chance{[&] { return draws.uniform(); }, [&] { return 3.0 * draws.uniform() - 1.5; }};
  simulate_two_assets(group.model(), group.behaviour, &mass, 20, {0.0, 30.0}, chance, control.poll,
                      {wealth.data(), state.data()}, illiquid.data());
  shock(steady, market, 1, draws);
}

void exercise(unsigned seed, unsigned& paths) {
  Draws draws(seed);
  Types types{random_model(seed, draws)};
  if (seed % 7 == 0) types.push_back(random_model(seed + 1, draws));
  for (Model& model : types) model.share = 1.0 / static_cast<double>(types.size());
  const Control control;
  Terms terms = types[0].own;
  terms.r = 0.1 * draws.uniform() - 0.07, terms.w = 1.0;
  Household household = solve_on_own_grid(types[0], terms, control);
  certify(household, control);
  solve_as_the_paper_does(types[0]);

  StandardMarket market(types, own_terms(types));
  if (seed % 4 < 2) market.firm = Firm{1.0, 0.35, 0.1};
  market.government = {0.1, 0.1, 0.0, 0.0, 0.5, Balance::kTransfer};
  const Equilibrium steady = solve_equilibrium(types, market, control);
  trace_curves(types, market, {-1.0, 0.01, 1.0}, {}, control);
  use_households(static_cast<const AgelessGroup&>(steady.population[0]), draws);
  paths += shock(steady, market, seed, draws) ? 1 : 0;
  if (seed % 5 == 1) live(random_model(seed, draws), draws);
  if (seed % 5 == 2 && types[0].states() < 10) hold_two_assets(random_model(seed, draws), draws);
}

}  // namespace

int main() {
  constexpr unsigned kEconomies = 150;
  unsigned refused = 0, paths = 0;
  for (unsigned seed = 0; seed < kEconomies; ++seed) {
    try {
      exercise(seed, paths);
    } catch (const hact::Failure&) {
      // Very coarse grids have no equilibrium; unwinding from that is worth checking too.
      ++refused;
    }
  }
  hact::Square chain(2);
  chain.entries = {0.9, 0.2, 0.1, 0.8};
  const double round_trip = hact::matrix_exponential(hact::matrix_logarithm(chain))(0, 0);
  std::printf("%u economies ran to the end, %u with a path; %u were refused\n",
              kEconomies - refused, paths, refused);
  return 2 * refused < kEconomies && 3 * paths > kEconomies && std::abs(round_trip - 0.9) < 1e-12
             ? 0
             : 1;
}
