#include "core/dynamics/path_market.h"

#include <algorithm>
#include <cmath>

namespace hact {
namespace {

constexpr int kReach = 3, kPeriod = 2 * kReach + 1;
constexpr double kStep = 1e-5;

// `excess(turn, step)` moves one variable by `step` at every date of that turn. No condition feels
// two of them.
template <class Excess>
void add_slopes(int dates, int of, double step, const Excess& excess, std::vector<Slope>& slopes) {
  for (int turn = 0; turn < std::min(kPeriod, dates); ++turn) {
    const Series high = excess(turn, step), low = excess(turn, -step);
    const int per_date = static_cast<int>(high.size()) / dates;
    for (int row = 0; row < static_cast<int>(high.size()); ++row) {
      if (high[row] == low[row]) continue;
      const int earliest = row / per_date - kReach;
      const int date = earliest + (turn - earliest % kPeriod + kPeriod) % kPeriod;
      if (date >= 0 && date < dates)
        slopes.push_back({row, date, of, 0.5 * (high[row] - low[row]) / step});
    }
  }
}

}  // namespace

MarketSlopes PathMarket::slopes(const Series& unknowns, const DatedMeans& households) const {
  const Point scales = units();
  const int count = static_cast<int>(scales.size()), dates = grid.dates();
  MarketSlopes result;
  for (int u = 0; u < count; ++u) {
    const auto moved = [&](int turn, double step) {
      Series other = unknowns;
      for (int k = turn; k < dates; k += kPeriod) other[k * count + u] += step;
      return excess(other, households);
    };
    add_slopes(dates, u, kStep * scales[u], moved, result.by_unknown);
  }
  const double size = std::abs(households[0][kAssets]) + 1.0;
  for (const Mean mean : reads()) {
    const auto moved = [&](int turn, double step) {
      DatedMeans other = households;
      for (int k = turn; k < dates; k += kPeriod) other[k][mean] += step;
      return excess(unknowns, other);
    };
    add_slopes(dates, mean, kStep * size, moved, result.by_mean);
  }
  return result;
}

Series PathMarket::first_guess(const Types&, const Point& final_unknowns, const Means&,
                               const Means&) const {
  return at_all_dates(final_unknowns, grid);
}

Series at_all_dates(const Point& unknowns, const TimeGrid& grid) {
  Series path;
  for (int k = 0; k < grid.dates(); ++k) path.insert(path.end(), unknowns.begin(), unknowns.end());
  return path;
}

std::array<double, 4> continuity_weights(const TimeGrid& grid) {
  if (grid.follows_jump(2) || grid.follows_jump(3)) return {1.0, -1.0, 0.0, 0.0};
  // The line through dates 2 and 3.
  const double reach = grid.time(2) / grid.step(2);
  return {1.0, 0.0, -(1.0 + reach), reach};
}

HouseholdJacobians household_jacobians(LinearPopulation& households, const PathMarket& market,
                                       const Point& steady_unknowns) {
  const Point units = market.units();
  const MeanList reads = market.reads();
  const int dates = market.grid.dates();
  HouseholdJacobians jacobians(units.size());
  for (std::size_t u = 0; u < units.size(); ++u) {
    const double step = kStep * units[u];
    Point above = steady_unknowns, below = steady_unknowns;
    above[u] += step;
    below[u] -= step;
    const Series high = at_all_dates(above, market.grid), low = at_all_dates(below, market.grid);
    const DatedTerms plus = market.terms(high), minus = market.terms(low);
    const TermsChange change = change_between(plus.back(), minus.back(), 0.5 / step);
    const Revaluation revaluation =
        change_between(market.revaluation(high), market.revaluation(low), 0.5 / step);
    if (is_zero(change) && revaluation == Revaluation{}) continue;

    jacobians[u] = households.jacobians(change, reads);
    // An unknown that cannot jump leaves the first date's terms alone.
    const double at_once = is_zero(change_between(plus[0], minus[0], 1.0)) ? 0.0 : 1.0;
    const DatedMeans revalued = households.respond_to_revaluation(revaluation);
    for (std::size_t m = 0; m < reads.size(); ++m) {
      Field& jacobian = jacobians[u][m];
      for (int t = 0; t < dates; ++t)
        jacobian(0, t) = at_once * jacobian(0, t) + revalued[t][reads[m]];
    }
  }
  return jacobians;
}

Field assemble(const MarketSlopes& slopes, const HouseholdJacobians& households,
               const MeanList& reads, int dates) {
  const int count = static_cast<int>(households.size());
  Field system(count * dates, count * dates);
  for (const Slope& slope : slopes.by_unknown)
    system(slope.date * count + slope.of, slope.condition) += slope.value;
  for (const Slope& slope : slopes.by_mean) {
    const auto place = std::find(reads.begin(), reads.end(), slope.of) - reads.begin();
    for (int u = 0; u < count; ++u) {
      if (households[u].empty()) continue;
      const double* row = households[u][place].row(slope.date);
      for (int s = 0; s < dates; ++s)
        system(s * count + u, slope.condition) += slope.value * row[s];
    }
  }
  return system;
}

}  // namespace hact
