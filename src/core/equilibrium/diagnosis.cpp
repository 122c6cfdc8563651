#include "core/equilibrium/diagnosis.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "core/equilibrium/standard_market.h"
#include "core/model/tail.h"
#include "core/model/terms_by_age.h"

namespace hact {
namespace {

// In the market's units: a step just past the highest rate, and how far its prices reach past that.
constexpr double kJustBeyond = 1e-6;
constexpr double kPricesReach = 1e-5;
// More mass than this at the top holds supply down; R warns of it from the same `top_mass_limit`.
constexpr double kTellingTopMass = 1e-7;
// The budget is to blame beyond this deficit, as a multiple of the largest excess at the discount
// rate. With an illiquid asset or a means test, a search can fail far from clearing any market.
constexpr double kTellingDeficit = 1e-3;
constexpr double kTellingErraticDeficit = 5.0;

// Whether households have another asset to prefer to bonds.
bool has_second_asset(const Types& types) {
  return std::any_of(types.begin(), types.end(),
                     [](const Model& model) { return model.parts.risky || model.parts.illiquid; });
}

// Why households hold too little even at the `highest` rate.
const char* shortfall_cause(const Supply& supply, double highest, double top_mass) {
  if (has_second_asset(supply.types)) return "too_few_bonds";
  // A little above the highest rate, wealth never settles if that is what set the range's end.
  const Market& market = supply.market;
  const double beyond = highest + kJustBeyond * market.units()[0];
  const bool has_prices = beyond < market.rates().high + kPricesReach * market.units()[0];
  const TermsByType terms = market.terms({has_prices ? beyond : highest});
  bool grows = false, has_risk = false;
  for (std::size_t type = 0; type < terms.size(); ++type) {
    const Model& model = supply.types[type];
    const Income& income = *terms[type].income;
    grows = grows || (!model.parts.life && !Tail(model, terms[type]).has_moment(1.0));
    has_risk = has_risk || income.highest > income.lowest || model.parts.open_top();
  }
  if (!grows) return "rates_run_out";
  if (top_mass > kTellingTopMass) return "grid_too_short";
  if (is_means_tested(supply.types, market.terms({highest}))) return "poverty_trap";
  return has_risk ? "rate_unresolved" : "no_income_risk";
}

// The conditions are in the order of StandardMarket::excess().
const char* system_cause(const Supply& supply, const StandardMarket& market, const Lead& lead,
                         double deficit) {
  const Point& excess = lead.excess;
  const bool too_little = excess[0] < 0.0;
  const bool lacks_bonds = too_little && has_second_asset(supply.types) && !market.prices_risk();
  const bool is_trapped = too_little && is_means_tested(supply.types, market.terms(lead.unknowns));
  if (lacks_bonds && market.has_illiquid()) return "too_few_bonds";

  double largest = 0.0;
  for (const double one : excess) largest = std::max(largest, std::abs(one));
  const double telling =
      market.has_illiquid() || is_trapped ? kTellingErraticDeficit : kTellingDeficit;
  if (deficit > telling * market.units()[0] * largest) return "budget_in_deficit";
  if (market.prices_illiquid())
    return excess[0] < excess[1] ? "too_little_capital" : "capital_too_abrupt";
  if (lacks_bonds) return "too_few_bonds";
  return is_trapped ? "poverty_trap" : "no_prices_clear";
}

}  // namespace

bool is_means_tested(const Types& types, const TermsByType& terms) {
  bool varies = false;
  for (std::size_t type = 0; type < types.size(); ++type) {
    const Model& model = types[type];
    if (!model.parts.other_income) continue;
    Field income(model.nodes(), model.states());
    for (const Terms& own :
         model.parts.life ? terms_by_age(model, terms[type]) : std::vector{terms[type]}) {
      model.parts.other_income(own, model.wealth, income);
      income.each([&](int i, int j) { varies = varies || income(i, j) != income(0, j); });
    }
  }
  return varies;
}

Failure diagnose_rate(const Supply& supply, const Interval& rates, const Interval& excess,
                      double top_mass) {
  return Failure(
      excess.high >= 0.0 ? "always_too_much" : shortfall_cause(supply, rates.high, top_mass),
      {{"low", rates.low},
       {"high", rates.high},
       {"excess_low", excess.low},
       {"excess_high", excess.high},
       {"top_mass", top_mass}});
}

Failure diagnose_system(const Supply& supply, const Lead& lead) {
  Failure::Numbers numbers;
  for (std::size_t k = 0; k < lead.excess.size(); ++k) {
    numbers["unknown_" + std::to_string(k + 1)] = lead.unknowns[k];
    numbers["excess_" + std::to_string(k + 1)] = lead.excess[k];
  }
  // Only a built-in market's conditions have a known meaning.
  const auto* market = dynamic_cast<const StandardMarket*>(&supply.market);
  if (!lead.starts_with_rate || market == nullptr) return Failure("system_not_cleared", numbers);
  const double deficit =
      market->solves_budget() ? -lead.excess.back() * market->units()[0] / kSurplusTime : 0.0;
  numbers["deficit"] = deficit;
  return Failure(system_cause(supply, *market, lead, deficit), numbers);
}

}  // namespace hact
