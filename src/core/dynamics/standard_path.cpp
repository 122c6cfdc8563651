#include "core/dynamics/standard_path.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/equilibrium/feasible_rates.h"
#include "core/model/feasibility.h"

namespace hact {
namespace {

bool allows(const Types& types, const StandardMarket& market, const Point& unknowns) {
  const TermsByType terms = market.terms(unknowns);
  return std::equal(
      types.begin(), types.end(), terms.begin(),
      [](const Model& model, const Terms& own) { return is_feasible(model, own, kLimitMargin); });
}

}  // namespace

StandardPath::StandardPath(std::vector<StandardMarket> by_date, const TimeGrid& time_grid)
    : PathMarket(time_grid),
      markets_(std::move(by_date)),
      count_(static_cast<int>(units().size())) {
  Series debt, supply;
  for (const StandardMarket& market : markets_) {
    debt.push_back(market.government.debt);
    supply.push_back(market.bonds + market.government.debt);
  }
  for (int k = 0; k < grid.dates(); ++k) markets_[k].government.borrowing = grid.slope(debt, k);
  if (markets_[0].firm && markets_[0].has_illiquid()) bond_row_ = 1;
  if ((markets_[0].firm && bond_row_ == 0) || markets_[0].has_risky()) return;

  first_issue_ = grid.slope(supply, 0);
  // A tighter limit is like fewer bonds.
  for (int k = 0; k < std::min(grid.dates(), 5); ++k) {
    for (const Terms& terms : markets_[k].terms(markets_[k].guesses(0.0)[0]))
      supply[k] -= terms.limit_shift;
  }
  const double bend = std::abs(grid.slope(supply, 0) - grid.slope(supply, 1));
  const double rounding = 1e-14 * std::abs(supply[0]) / grid.step(0);
  start_ = bend <= 1e-9 * std::abs(grid.slope(supply, 0)) + rounding ? Start::kSaving
                                                                     : Start::kContinuity;
  continuity_ = continuity_weights(grid);
}

Point StandardPath::at(const Series& unknowns, int k) const {
  const auto first = unknowns.begin() + std::ptrdiff_t{k} * count_;
  return {first, first + count_};
}

MeanList StandardPath::reads() const {
  MeanList means = markets_.front().reads();
  if (start_ == Start::kSaving) means.push_back(kSaving);
  return means;
}

DatedTerms StandardPath::terms(const Series& unknowns) const {
  DatedTerms result(grid.dates());
  for (int k = 0; k < grid.dates(); ++k) result[k] = markets_[k].terms(at(unknowns, k));
  return result;
}

std::vector<Prices> StandardPath::quotes(const Series& unknowns,
                                         const DatedMeans& households) const {
  std::vector<Prices> result(grid.dates());
  for (int k = 0; k < grid.dates(); ++k)
    result[k] = markets_[k].quote(at(unknowns, k), households[k]);
  return result;
}

Series StandardPath::excess(const Series& unknowns, const DatedMeans& households) const {
  Series result;
  for (int k = 0; k < grid.dates(); ++k) {
    const Point now = markets_[k].excess(at(unknowns, k), households[k]);
    result.insert(result.end(), now.begin(), now.end());
  }
  if (start_ == Start::kDemand) return result;
  // The first condition then stands for capital alone.
  for (int k = 0; k < grid.dates() && bond_row_ == 1; ++k)
    result[std::ptrdiff_t{k} * count_] -= result[std::ptrdiff_t{k} * count_ + 1];

  const auto rate = [&](int k) { return unknowns[std::ptrdiff_t{k} * count_]; };
  // A condition on rates is scaled like their effect on assets.
  const auto on_rates = [&](int k, double miss) {
    return markets_[k].mean_level() * grid.step(k) * grid.step(k) * miss;
  };
  double miss = 0.0;
  for (int k = 0; k < 4; ++k) miss += continuity_[k] * rate(k);
  result[bond_row_] = start_ == Start::kSaving
                          ? grid.step(0) * (households[0][kSaving] - first_issue_)
                          : on_rates(0, miss);
  for (int k = 1; k < grid.dates(); ++k) {
    double& excess = result[std::ptrdiff_t{k} * count_ + bond_row_];
    // No finite rate moves wealth within a moment, so across a jump a bond market keeps its rate.
    excess = grid.follows_jump(k) ? on_rates(k, rate(k) - rate(k - 1)) : excess - forgiven_;
  }
  return result;
}

std::unique_ptr<Market> StandardPath::final_market() const {
  auto market = std::make_unique<StandardMarket>(markets_.back());
  market->government.borrowing = 0.0;
  return market;
}

// Households' wealth cannot jump, so the assets on offer at time 0 must fit it.
void StandardPath::start_at(const Means& first, double scale) {
  const double assets = first[kAssets];
  const StandardMarket& market = markets_.front();
  const double paper = market.bonds + market.government.debt;
  if (start_ != Start::kDemand) forgiven_ = assets - paper;
  const bool lacks_capital = market.firm && assets + first[kIlliquid] <= paper;
  // With two assets, a steady state clears less exactly.
  const double allowed = (market.has_illiquid() ? 1e-5 : 1e-7) * scale;
  if (!lacks_capital && std::abs(forgiven_) <= allowed) return;
  throw Failure(lacks_capital ? "no_capital" : "bonds_jump",
                {{"assets", assets}, {"supply", paper}});
}

// Wealth is guessed to close its gap to the final state at twice the discount rate.
Series StandardPath::first_guess(const Types& types, const Point& final_unknowns,
                                 const Means& final_means, const Means& first) const {
  Series guess = at_all_dates(final_unknowns, grid);
  const double final_unit = units()[0];
  for (int k = 0; k < grid.dates(); ++k) {
    const StandardMarket& market = markets_[k];
    const double unit = market.units()[0];
    Means means = final_means;
    for (const Mean stock : {kAssets, kIlliquid})
      means[stock] += (first[stock] - final_means[stock]) * std::exp(-2.0 * unit * grid.time(k));
    double& r = guess[std::ptrdiff_t{k} * count_];
    const double premium = market.prices_risk() ? final_unknowns[1] : 0.0;
    const double likely =
        market.firm ? market.return_for(*market.firm, means) - premium : r + unit - final_unit;
    if (std::isfinite(likely)) r = likely;
    // Capital is given at date 0, and with it the rate.
    if (allows(types, market, at(guess, k)) || (k == 0 && market.firm)) continue;
    try {
      const Interval range = feasible_rates(types, market).front();
      const double margin = 0.1 * std::min(unit, range.high - range.low);
      const Point safe = market.guesses(std::clamp(r, range.low + margin, range.high - margin))[0];
      std::copy(safe.begin(), safe.end(), &r);
    } catch (const Failure& failure) {
      throw failure.with("time", grid.time(k));
    }
  }
  return guess;
}

}  // namespace hact
