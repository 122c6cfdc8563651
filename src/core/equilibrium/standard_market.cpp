#include "core/equilibrium/standard_market.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hact {
namespace {

// In discount rates: with strong precaution and a tight limit, bonds can need far below -100%.
constexpr double kLowestBondRate = -1e5;

double Government::*instrument_of(Balance balance) {
  switch (balance) {
    case Balance::kLaborTax:
      return &Government::labor_tax;
    case Balance::kCapitalTax:
      return &Government::capital_tax;
    case Balance::kSpending:
      return &Government::spending;
    case Balance::kTransfer:
    case Balance::kNone:
      break;
  }
  return &Government::transfer;
}

double capital_income(const Prices& quote, const Means& households) {
  return quote.r * households[kAssets] + households[kRiskyReturn];
}

double pay_for_work(const Means& households) {
  return households[kEarnings] - households[kPensions];
}

Terms facing(Terms terms, const Prices& quote) {
  terms.r = quote.r;
  terms.w = quote.wage;
  terms.transfer = quote.government.transfer;
  terms.labor_tax = quote.government.labor_tax;
  terms.capital_tax = quote.government.capital_tax;
  terms.progressivity = quote.government.progressivity;
  return terms;
}

}  // namespace

StandardMarket::StandardMarket(const Types& types, TermsByType own)
    : types_(&types), own_(std::move(own)) {
  for (std::size_t type = 0; type < types.size(); ++type) {
    const Parts& parts = types[type].parts;
    mean_level_ += types[type].share * own_[type].income->mean;
    labor_moves = labor_moves || parts.hours != Hours::kFixed || parts.life;
    has_risky_ = has_risky_ || parts.risky;
    has_illiquid_ = has_illiquid_ || parts.illiquid;
    has_parts_in_budget_ = has_parts_in_budget_ || parts.other_income || parts.life ||
                           (parts.mortal && !parts.annuities);
    is_plain_ = is_plain_ && !parts.open_top() && !parts.life && !parts.illiquid;
    if (parts.life) longest_life_ = std::max(longest_life_, parts.life->span());
  }
}

bool StandardMarket::solves_budget() const {
  if (government.balance == Balance::kNone || government.balance == Balance::kSpending)
    return false;
  return labor_moves || (has_parts_in_budget_ && government.covers_parts) ||
         ((has_risky_ || has_illiquid_) && !firm);
}

MeanList StandardMarket::reads() const {
  MeanList means{kAssets};
  if (has_risky_) means.push_back(kRisky);
  if (has_illiquid_) means.push_back(kIlliquid);
  if ((has_risky_ || has_illiquid_) && solves_budget()) means.push_back(kRiskyReturn);
  if (labor_moves) means.push_back(kLabor);
  if (labor_moves && solves_budget()) means.push_back(kEarnings);
  if (has_parts_in_budget_ && solves_budget())
    means.insert(means.end(), {kOtherIncome, kEstates, kPensions});
  return means;
}

// Sets the prices, and capital and output per unit of labour.
Prices StandardMarket::prices(const Point& unknowns) const {
  Prices quote;
  quote.r = unknowns[0];
  quote.premium = prices_risk() ? unknowns[1] : 0.0;
  quote.output = quote.wage = wage.value_or(1.0);
  quote.government = government;
  if (firm) {
    const double rental = quote.r + quote.premium + firm->delta;
    quote.capital = std::pow(firm->alpha * firm->tfp / rental, 1.0 / (1.0 - firm->alpha));
    quote.output = quote.capital * rental / firm->alpha;
    quote.wage = wage.value_or((1.0 - firm->alpha) * quote.output);
  }
  return quote;
}

// The means that the budget needs, as they would be in equilibrium if households had no choices
// that bear on them.
Means StandardMarket::expected_means(const Prices& quote) const {
  Means means{};
  for (std::size_t type = 0; type < own_.size(); ++type) {
    const Model& model = (*types_)[type];
    Terms terms = facing(own_[type], quote);
    const Income& income = *terms.income;
    const double retired = model.parts.life ? model.parts.life->retired_share : 0.0;
    const double workers = model.share * (1.0 - retired);
    if (model.parts.life) terms.profile = model.parts.life->mean_profile / (1.0 - retired);
    means[kPensions] += model.share * retired * terms.pension * terms.w * income.mean;
    for (int j = 0; j < income.states(); ++j) {
      const double pay = terms.pay(income.levels[j]);
      const double hours = hours_at_zero_saving(model, terms, pay, 0.0);
      const double taxed = hours == 1.0 ? 1.0 : std::pow(hours, 1.0 - terms.progressivity);
      means[kLabor] += workers * income.shares[j] * income.levels[j] * terms.profile * hours;
      means[kEarnings] += workers * income.shares[j] * pay * taxed;
    }
  }
  means[kEarnings] += means[kPensions];
  const double capital = firm ? quote.capital * firm->labor.value_or(means[kLabor]) : 0.0;
  means[kAssets] = (has_illiquid_ ? 0.0 : capital) + bonds + government.debt;
  means[kRiskyReturn] = (quote.premium + (has_illiquid_ ? quote.r : 0.0)) * capital;
  return means;
}

double StandardMarket::surplus(const Prices& quote, const Means& households) const {
  const Government& budget = quote.government;
  const bool taxes_labor = budget.labor_tax != 0.0 || budget.progressivity != 0.0;
  const double from_labor =
      taxes_labor ? quote.wage * households[kLabor] - pay_for_work(households) : 0.0;
  const double from_parts =
      budget.covers_parts ? households[kEstates] - households[kOtherIncome] - households[kPensions]
                          : 0.0;
  return from_labor + budget.capital_tax * capital_income(quote, households) + from_parts -
         quote.r * budget.debt - budget.spending - budget.transfer;
}

// Moves the balancing instrument from zero to where it would leave no surplus at these means.
void StandardMarket::balance(Prices& quote, const Means& households) const {
  const double left = surplus(quote, households);
  if (government.balance == Balance::kNone || left == 0.0) return;
  double cost = 1.0;
  if (government.balance == Balance::kLaborTax) cost = -pay_for_work(households);
  if (government.balance == Balance::kCapitalTax) cost = -capital_income(quote, households);
  quote.government.*instrument_of(government.balance) += left / cost;
}

// Prices, with the instruments that households face.
Prices StandardMarket::offer(const Point& unknowns) const {
  Prices quote = prices(unknowns);
  if (solves_budget()) {
    quote.government.*instrument_of(government.balance) = unknowns.back();
  } else if (government.balance != Balance::kNone && government.balance != Balance::kSpending) {
    balance(quote, expected_means(quote));
  }
  return quote;
}

TermsByType StandardMarket::terms(const Point& unknowns) const {
  const Prices quote = offer(unknowns);
  TermsByType result;
  for (const Terms& own : own_) {
    result.push_back(facing(own, quote));
    if (prices_risk()) result.back().premium = quote.premium;
  }
  return result;
}

Prices StandardMarket::quote(const Point& unknowns, Means households) const {
  Prices result = offer(unknowns);
  if (!labor_moves && government.balance != Balance::kNone) {
    households[kEarnings] = expected_means(result)[kEarnings];
  }
  if (!labor_moves) households[kLabor] = mean_level_;
  const double labor = firm && firm->labor ? *firm->labor : households[kLabor];
  result.capital *= labor;
  result.output *= labor;
  if (government.balance == Balance::kSpending) balance(result, households);
  result.surplus = surplus(result, households);
  return result;
}

Point StandardMarket::excess(const Point& unknowns, const Means& households) const {
  const Prices at = quote(unknowns, households);
  const double paper = bonds + government.debt;
  // Without a firm, the risky asset comes from outside.
  Point result{households[kAssets] +
               (firm ? households[kIlliquid] - at.capital : -households[kRisky]) - paper};
  if (prices_risk()) result.push_back(households[kAssets] - households[kRisky] - paper);
  if (solves_budget()) result.push_back(at.surplus * kSurplusTime / rate_unit(own_));
  return result;
}

double StandardMarket::first_premium() const {
  double premium = firm && has_illiquid_ ? 0.4 * rate_unit(own_) : 0.0;
  for (std::size_t type = 0; prices_risk() && type < own_.size(); ++type) {
    const Terms& own = own_[type];
    const double risk = (*types_)[type].preferences.gamma * own.volatility * own.volatility;
    premium = std::max(premium, 0.3 * risk * std::min(own.leverage, 1.0));
  }
  return std::min(premium, rate_unit(own_));
}

Interval StandardMarket::rates() const {
  const double unit = rate_unit(own_);
  const double low = firm ? -firm->delta - first_premium() : kLowestBondRate * unit;
  // Beyond these, interest multiplies wealth by more than e^25 within a life.
  if (longest_life_ > 0.0)
    return {std::max(low, -50.0 / longest_life_), unit + 25.0 / longest_life_};
  // The plain return after tax must stay below rho. A balancing tax is not known before the rate
  // is.
  const bool known = is_plain_ && government.balance != Balance::kCapitalTax;
  return {low, known ? unit / (1.0 - government.capital_tax) : 100.0 * unit};
}

std::vector<Point> StandardMarket::guesses(double r) const {
  std::vector<Point> points;
  for (const double factor : {1.0, 0.2, 4.0}) {
    Point point{r + (1.0 - factor) * first_premium()};
    if (prices_risk()) point.push_back(factor * first_premium());
    if (solves_budget()) {
      Prices quote = prices(point);
      balance(quote, expected_means(quote));
      // A guess must leave households something to live on.
      const double wanted = quote.government.*instrument_of(government.balance);
      const bool is_tax = government.balance != Balance::kTransfer;
      point.push_back(is_tax ? std::clamp(wanted, -0.6, 0.6) : std::max(wanted, 0.0));
    }
    points.push_back(point);
    if (!prices_risk()) break;
  }
  return points;
}

Point StandardMarket::units() const {
  const double unit = rate_unit(own_);
  Point result(prices_risk() ? 2 : 1, unit);
  if (!solves_budget()) return result;
  const double earnings = expected_means(prices({unit, 0.0}))[kEarnings];
  result.push_back(government.balance == Balance::kTransfer ? 0.3 * earnings : 0.3);
  return result;
}

}  // namespace hact
