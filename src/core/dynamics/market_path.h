#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "core/dynamics/time_grid.h"
#include "core/equilibrium/standard_market.h"
#include "core/math/dense.h"

namespace hact {

// from + weight * (plus - minus), in every number.
Quote shifted(const Quote& from, double weight, const Quote& plus, const Quote& minus);

// The derivative of a market's quote in r.
Quote quote_slope(const StandardMarket& market, double r);

// A market at each date, and the conditions that clear them all.
struct MarketPath {
  // Fills in each date's public borrowing from the path of debt.
  MarketPath(std::vector<StandardMarket> by_date, const TimeGrid& time_grid);

  std::vector<Quote> quotes(const std::vector<double>& rates) const;

  // The excess at each date. `households` is laid out like a column of a Jacobian: total saving at
  // date 0, then mean wealth.
  std::vector<double> excess(const std::vector<double>& households, double first_assets,
                             const std::vector<Quote>& dated_quotes,
                             const std::vector<double>& rates) const;

  // The derivative of `excess` in the rates, from that of `households` and of the quotes.
  Square excess_jacobian(Square households, const std::vector<Quote>& slopes) const;

  const TimeGrid& grid;
  std::vector<StandardMarket> markets;
  std::optional<std::vector<double>> given_rates;  // If set, no market is cleared.

 private:
  // What sets the rate at date 0, when wealth is given. A firm's demand does. For bonds it is that
  // households save nothing; or, if the supply moves, continuity with later dates, since the first
  // step is too rough for the rate that absorbs it.
  enum class Start { kCapital, kNoSaving, kContinuity };

  // No finite rate moves wealth within a moment, so across a jump a bond market keeps its rate.
  bool holds_rate(int k) const { return start_ != Start::kCapital && grid.follows_jump(k); }
  // About the effect of a rate on assets.
  double tie_weight(int k) const { return markets[k].mean_level * std::pow(grid.step(k), 2); }

  Start start_ = Start::kCapital;
  std::array<double, 4> continuity_{};  // Weights on the first four rates
};

std::vector<Terms> terms_of(const std::vector<Quote>& quotes);

}  // namespace hact
