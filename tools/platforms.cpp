// Solves a reference case of each kind without R, for tools/platforms.sh. Prints a name and a value
// a line, and fails if one misses its reference, which is from tests/testthat/fixtures.

#include <cmath>
#include <cstdio>
#include <vector>

#include "core/distribution/automatic_grid.h"
#include "core/equilibrium/equilibrium.h"
#include "core/equilibrium/standard_market.h"
#include "core/estimation/likelihood.h"
#include "forms.h"

namespace {

using namespace hact;

class Report {
 public:
  void add(const char* name, double value, double reference, double tolerance) {
    std::printf("%s %.15g\n", name, value);
    if (std::abs(value / reference - 1.0) <= tolerance) return;
    std::printf("%s misses its reference, %.10g\n", name, reference);
    has_missed = true;
  }
  bool has_missed = false;
};

// Income rises and falls by one level, each at this rate.
Model model_with(Preferences preferences, double rho, const Series& levels = {0.5, 1.5},
                 double rate = 0.2) {
  Square rates(static_cast<int>(levels.size()));
  for (int j = 0; j + 1 < static_cast<int>(levels.size()); ++j)
    rates(j, j + 1) = rates(j + 1, j) = rate;
  Model model{preferences, {}, {0.0}, 2};
  model.own.rho = rho;
  model.own.income = std::make_shared<const Income>(levels, rates);
  model.grid = {0.0, {}, 1000, {}};
  return model;
}

Model at_first_order(Model model, const GridSpec& grid) {
  model.order = 1;
  model.grid = grid;
  model.wealth = {grid.lower};
  model.given_upper = grid.upper;
  return model;
}

double rate_in(const Types& types, std::optional<Firm> firm, std::optional<double> wage = {}) {
  StandardMarket market(types, own_terms(types));
  market.firm = firm;
  market.wage = wage;
  return solve_equilibrium(types, market, Control()).lead.unknowns[0];
}

double mean_at(double r, Model model, Mean mean = kAssets) {
  model.grid.has_tail = model.parts.open_top();
  Terms terms = model.own;
  terms.r = r, terms.w = 1.0;
  Population population({on_own_grid(model, terms, Control())});
  population.solve({terms}, Control());
  population.verify();
  return population.means({mean})[mean];
}

void solve_equilibria(Report& report) {
  const Model paper = at_first_order(model_with({20, 0.5}, 0.05), {-0.15, 29.85, 3001, 1.0});
  report.add("paper_3", rate_in({paper}, Firm{0.95, 0.35, 0.1}, 1.0), 0.008596191634, 1e-7);

  Model standard = model_with({2, 0.5}, 0.05, {1.0, 2.0}, 1.0 / 3);
  const Firm firm{0.1, 1.0 / 3, 0.05};
  report.add("standard_aiyagari", rate_in({at_first_order(standard, {0, 20, 1000, 1.0})}, firm),
             0.04499203047, 1e-8);
  report.add("its_limit", rate_in({standard}, firm), 0.04624377268, 1e-5);

  const Model bonds = model_with({2, 0.5}, 0.05, {0.1, 0.2}, 1.2);
  report.add("standard_huggett", rate_in({at_first_order(bonds, {-0.15, 5, 1000, 1.0})}, {}),
             0.03393483371, 1e-8);

  Types two{model_with({10, 1.5}, 0.04), model_with({2, 0.5}, 0.07)};
  two[0].share = 0.3, two[1].share = 0.7;
  report.add("two_types", rate_in(two, Firm{1, 0.36, 0.08}), 0.031487405, 2e-4);
}

// Each level comes in copies, which changes nothing but the kernels that solve the economy.
void solve_many_states(Report& report, const char* name, int copies) {
  Series levels(copies, 1.0);
  levels.resize(2 * levels.size(), 2.0);
  Square rates(2 * copies);
  for (int j = 0; j < 2 * copies; ++j) {
    for (int other = 0; other < 2 * copies; ++other)
      rates(j, other) = j == other ? 0.0 : 1.0 / (3 * copies);
  }
  Model model = at_first_order(model_with({2, 0.5}, 0.05), {0, 20, 1000, 1.0});
  model.own.income = std::make_shared<const Income>(levels, rates);
  report.add(name, rate_in({model}, Firm{0.1, 1.0 / 3, 0.05}), 0.04499203047, 1e-8);
}

void solve_households(Report& report) {
  Model model = model_with({5, 0.5}, 0.05);
  model.own.frisch = 0.5, model.own.disutility = 1.0;
  model.parts.hours = Hours::kSeparable;
  report.add("separable_hours", mean_at(0.02, model), 3.982964973, 2e-4);

  model = model_with({5, 0.5}, 0.05);
  model.own.premium = 0.03, model.own.volatility = 0.2, model.own.leverage = 1.0;
  model.parts.risky = true;
  report.add("risky", mean_at(0.02, model), 6.511995797, 2e-4);

  model = model_with({8, 1.5}, 0.06);
  Terms& own = model.own;
  own.borrowing_premium = 0.08, own.premium = 0.02, own.contribution = 0.05;
  own.linear = 0.03, own.convex = 1.0, own.curvature = 2.0, own.floor = 0.25;
  model.parts.illiquid = true;
  model.wealth = {-0.5};
  model.grid = {-0.5, {}, 49, {}, {}, true};
  model.illiquid_grid = {0.0, {}, 81, {}};
  report.add("two_assets_recursive", mean_at(0.01, model, kIlliquid), 1.437139554, 0.02);
}

void solve_life_cycle(Report& report) {
  Series ages, profile;
  std::vector<bool> retired;
  const auto add_age = [&](double age) {
    ages.push_back(age);
    profile.push_back(age < 65 ? std::exp((0.03 - 0.0005 * (age - 25)) * (age - 25)) : 0.0);
    retired.push_back(age >= 65);
  };
  for (int half_year = 0; half_year <= 120; ++half_year) {
    if (half_year == 80) add_age(65 - 1e-5);
    add_age(25 + 0.5 * half_year);
  }
  Model model = model_with({5, 0.5}, 0.03);
  model.parts.life = std::make_shared<const LifeCycle>(ages, profile, Series(ages.size()), retired);
  model.own.mortality = 1.0 / 60, model.own.pension = 0.6;
  model.grid.node_at_zero = true;
  report.add("life_cycle", mean_at(0.03, model), 8.278622145, 0.003);
}

void solve_recession(Report& report) {
  const Types types{
      at_first_order(model_with({2, 0.5}, 0.05, {1.0, 2.0}, 1.0 / 3), {0, 10, 200, 2.0})};
  StandardMarket market(types, own_terms(types));
  const Firm firm{0.1, 1.0 / 3, 0.05};
  market.firm = firm;
  const Control control;
  const Equilibrium steady = solve_equilibrium(types, market, control);
  const double assets = steady.population.means({kAssets})[kAssets];

  Series times(801);
  for (std::size_t k = 0; k < times.size(); ++k) times[k] = 0.25 * static_cast<double>(k);
  const TimeGrid grid(times);
  Series recession;
  for (const double time : times) recession.push_back(-0.03 * firm.tfp * std::exp(-0.2 * time));
  constexpr int kTenYears = 40;
  constexpr double kFall = 0.303039135 - 0.308510022;

  const TermsByType terms = market.terms(steady.lead.unknowns);
  const Economy economy(tools::solved_again(steady.population, terms),
                        tools::firm_form(firm.alpha, firm.delta, 1.5),
                        {{terms[0].r, terms[0].w}, {firm.tfp}}, {true}, control.poll);
  report.add("crra_recession",
             tools::transition_after(economy, grid, recession).means[kTenYears][kAssets] - assets,
             kFall, 0.005);
  report.add("its_linear_response",
             tools::response_to(economy, grid, recession, false).means[kTenYears][kAssets], kFall,
             0.02);
}

// That of an autoregression has a closed form.
void find_likelihood(Report& report) {
  constexpr int kPeriods = 50;
  constexpr double kPersistence = 0.8, kLogTwoPi = 1.8378770664093453;
  Series data(kPeriods), covariances(kPeriods);
  double exact = 0.0;
  for (int k = 0; k < kPeriods; ++k) {
    data[k] = std::sin(k);
    covariances[k] = std::pow(kPersistence, k);
    const double variance = k == 0 ? 1.0 : 1.0 - kPersistence * kPersistence;
    const double news = data[k] - (k == 0 ? 0.0 : kPersistence * data[k - 1]);
    exact -= 0.5 * (kLogTwoPi + std::log(variance) + news * news / variance);
  }
  const auto found = log_likelihood({kPeriods, 1, data.data(), covariances.data()});
  report.add("likelihood", found.value_or(0.0), exact, 1e-12);
}

}  // namespace

int main() {
  Report report;
  try {
    solve_equilibria(report);
    solve_many_states(report, "six_states", 3);
    solve_many_states(report, "twenty_states", 10);
    solve_households(report);
    solve_life_cycle(report);
    solve_recession(report);
    find_likelihood(report);
  } catch (const Failure& failure) {
    std::printf("refused: %s\n", failure.what());
    return 1;
  }
  return report.has_missed ? 1 : 0;
}
