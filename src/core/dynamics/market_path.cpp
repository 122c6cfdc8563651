#include "core/dynamics/market_path.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace hact {

Quote shifted(const Quote& from, double weight, const Quote& plus, const Quote& minus) {
  Quote result = from;
  for (const auto part : {&Terms::r, &Terms::w, &Terms::transfer, &Terms::rho}) {
    result.terms.*part += weight * (plus.terms.*part - minus.terms.*part);
  }
  for (const auto part : {&Quote::wage, &Quote::demand, &Quote::output}) {
    result.*part += weight * (plus.*part - minus.*part);
  }
  for (const auto part : {&Government::labor_tax, &Government::capital_tax, &Government::transfer,
                          &Government::spending, &Government::debt}) {
    result.government.*part += weight * (plus.government.*part - minus.government.*part);
  }
  return result;
}

Quote quote_slope(const StandardMarket& market, double r) {
  const double step = 1e-5 * std::min(market.rho, r - market.rates().low);
  return shifted(Quote{}, 0.5 / step, market.quote(r + step), market.quote(r - step));
}

MarketPath::MarketPath(std::vector<StandardMarket> by_date, const TimeGrid& time_grid)
    : grid(time_grid), markets(std::move(by_date)) {
  std::vector<double> debt(markets.size());
  for (int k = 0; k < grid.dates(); ++k) debt[k] = markets[k].government.debt;
  for (int k = 0; k < grid.dates(); ++k) markets[k].government.borrowing = grid.slope(debt, k);

  if (markets[0].firm) return;
  const auto supply = [&](int k) { return markets[k].bonds + debt[k]; };
  start_ = supply(1) == supply(0) ? Start::kNoSaving : Start::kContinuity;
  if (start_ == Start::kNoSaving) return;
  // The line through dates 2 and 3, scaled like the effect of a rate on assets.
  const double reach = grid.time(2) / grid.step(2);
  const double scale = markets[0].mean_level * grid.step(0) * grid.step(0);
  continuity_ = {scale, 0.0, -scale * (1.0 + reach), scale * reach};
  if (grid.follows_jump(2) || grid.follows_jump(3)) continuity_ = {scale, -scale, 0.0, 0.0};
}

std::vector<Quote> MarketPath::quotes(const std::vector<double>& rates) const {
  std::vector<Quote> result(markets.size());
  for (int k = 0; k < grid.dates(); ++k) result[k] = markets[k].quote(rates[k]);
  return result;
}

std::vector<double> MarketPath::excess(const std::vector<double>& households, double first_assets,
                                       const std::vector<Quote>& dated_quotes,
                                       const std::vector<double>& rates) const {
  const double first = first_assets - dated_quotes[0].demand;
  // Bonds start cleared up to rounding. Asking households to undo that at once would jolt the rate.
  const double forgiven = start_ == Start::kCapital ? 0.0 : first;
  std::vector<double> result(households.size());
  for (int k = 1; k < grid.dates(); ++k) {
    result[k] = holds_rate(k) ? tie_weight(k) * (rates[k] - rates[k - 1])
                              : households[k] - dated_quotes[k].demand - forgiven;
  }
  switch (start_) {
    case Start::kCapital:
      result[0] = first;
      break;
    case Start::kNoSaving:
      result[0] = grid.step(0) * households[0];
      break;
    case Start::kContinuity:
      result[0] = std::inner_product(continuity_.begin(), continuity_.end(), rates.begin(), 0.0);
      break;
  }
  return result;
}

Square MarketPath::excess_jacobian(Square households, const std::vector<Quote>& slopes) const {
  for (int s = 0; s < grid.dates(); ++s) {
    households(0, s) *= start_ == Start::kNoSaving ? grid.step(0) : 0.0;
    if (s < static_cast<int>(continuity_.size())) households(0, s) += continuity_[s];
    households(s, s) -= slopes[s].demand;
  }
  for (int k = 1; k < grid.dates(); ++k) {
    if (!holds_rate(k)) continue;
    for (int s = 0; s < grid.dates(); ++s) households(k, s) = 0.0;
    households(k, k) = tie_weight(k);
    households(k, k - 1) = -tie_weight(k);
  }
  return households;
}

std::vector<Terms> terms_of(const std::vector<Quote>& quotes) {
  std::vector<Terms> terms(quotes.size());
  std::transform(quotes.begin(), quotes.end(), terms.begin(),
                 [](const Quote& quote) { return quote.terms; });
  return terms;
}

}  // namespace hact
