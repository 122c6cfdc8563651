#include "core/dynamics/equation_path.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hact {

EquationPath::EquationPath(std::unique_ptr<const Equations> dated,
                           std::shared_ptr<const Equations> last, EquationRoles roles,
                           EquationStart start, const TimeGrid& time_grid)
    : PathMarket(time_grid),
      dated_(std::move(dated)),
      last_(std::move(last)),
      roles_(std::move(roles)),
      start_(std::move(start)),
      count_(dated_->size()),
      final_unknowns_(start_.unknowns),
      final_assets_(start_.assets) {}

MeanList EquationPath::reads() const {
  MeanList means = dated_->reads;
  if (roles_.goods_market != kNoEquation && std::count(means.begin(), means.end(), kAssets) == 0) {
    means.push_back(kAssets);
  }
  if (std::count(roles_.binds_stocks.begin(), roles_.binds_stocks.end(), true) > 0) {
    means.push_back(kSaving);
    if (std::count(means.begin(), means.end(), kIlliquid) > 0) means.push_back(kIlliquidSaving);
  }
  return means;
}

void EquationPath::end_at(const Point& unknowns, const Means& households) {
  final_unknowns_ = unknowns;
  final_assets_ = households[kAssets];
}

Series EquationPath::levels(Series unknowns) const {
  for (int u = 0; u < count_; ++u) {
    if (dated_->is_state[u]) unknowns[u] = start_.unknowns[u];
  }
  return unknowns;
}

Revaluation EquationPath::revaluation(const Series& unknowns) const {
  return dated_->revaluation(levels({unknowns.begin(), unknowns.begin() + count_}));
}

// All unknowns close their gap to the final state at twice the discount rate.
Series EquationPath::first_guess(const Types&, const Point& final_unknowns, const Means&,
                                 const Means&) const {
  Series guess = at_all_dates(final_unknowns, grid);
  const double speed = 2.0 * rate_unit(last_->terms(final_unknowns)[0]);
  for (int k = 0; k < grid.dates(); ++k) {
    for (int u = 0; u < count_; ++u) {
      guess[k * count_ + u] +=
          (start_.unknowns[u] - final_unknowns[u]) * std::exp(-speed * grid.time(k));
    }
  }
  return guess;
}

Situation EquationPath::situation(const Series& unknowns, const DatedMeans& households) const {
  const int dates = grid.dates();
  Situation at{levels(unknowns), Series(unknowns.size() + count_), households};
  for (int u = 0; u < count_; ++u) {
    const auto x = [&](int k) {
      return k < dates ? at.levels[k * count_ + u] : final_unknowns_[u];
    };
    for (int k = 0; k < dates; ++k) {
      double& derivative = at.derivatives[k * count_ + u];
      if (!dated_->is_state[u]) {
        derivative = grid.backward(k).rate * (grid.backward(k).history(x(k + 1), x(k + 2)) - x(k));
      } else if (k > 0) {
        derivative = grid.forward(k).rate *
                     (x(k) - grid.forward(k).history(x(k - 1), x(std::max(k - 2, 0))));
      } else {
        derivative = (unknowns[u] - x(0)) / grid.step(0);
      }
    }
    at.levels.push_back(x(0) + grid.step(0) * at.derivatives[u]);
  }
  at.households.push_back(households[0]);
  for (const auto& [stock, saving] : kStocks)
    at.households.back()[stock] += grid.step(0) * households[0][saving];
  return at;
}

// Just after a jump, wealth must keep up with where a price is heading, not with where it came
// from.
void EquationPath::restart_stocks(Situation at, Series& residuals) const {
  if (std::count(roles_.binds_stocks.begin(), roles_.binds_stocks.end(), true) == 0) return;
  std::vector<int> restarts;
  for (int k = 1; k < grid.dates(); ++k) {
    if (!grid.follows_jump(k)) continue;
    restarts.push_back(k);
    for (int place = k * count_; place < (k + 1) * count_; ++place) {
      at.levels[place] = at.levels[place - count_] + grid.step(k - 1) * at.derivatives[place];
    }
  }
  if (restarts.empty()) return;
  const Series restarted = dated_->residuals(at);
  for (const int k : restarts) {
    for (int row = 0; row < count_; ++row) {
      if (roles_.binds_stocks[row]) residuals[k * count_ + row] = restarted[k * count_ + row];
    }
  }
}

Series EquationPath::misfits(const Series& unknowns, const DatedMeans& households) const {
  Situation at = situation(unknowns, households);
  Series result = dated_->residuals(at);
  restart_stocks(std::move(at), result);
  for (int row = 0; row < count_; ++row) {
    if (roles_.binds_stocks[row]) result[row] = result[grid.dates() * count_ + row];
    for (int k = 0; k < grid.dates(); ++k) {
      // Across a jump, a derivative magnifies rounding beyond any tolerance.
      const double step = std::min(grid.step(k), grid.step(std::max(k - 1, 0)));
      const double size = roles_.level_sizes[row] + 1e-3 * roles_.derivative_sizes[row] / step;
      double& misfit = result[k * count_ + row];
      misfit = (misfit - start_.forgiven[row]) * start_.asset_scale / size;
    }
  }
  result.resize(unknowns.size());
  return result;
}

Series EquationPath::excess(const Series& unknowns, const DatedMeans& households) const {
  Series result = misfits(unknowns, households);
  if (roles_.goods_market != kNoEquation) anchor_wealth(households, result);
  if (roles_.bond_market != kNoEquation) hold_rate(unknowns, result);
  return result;
}

// Errors of the time steps would build up in wealth for ever. So wealth must end where it belongs,
// and in return the goods market may keep a gap that fades at the rate of interest. That gap is as
// small as those errors.
void EquationPath::anchor_wealth(const DatedMeans& households, Series& excess) const {
  const int row = roles_.goods_market;
  for (int k = grid.dates() - 1; k > 0; --k) {
    int before = k - 1;
    if (roles_.bond_market == row && grid.follows_jump(before)) --before;
    const double fading = std::exp(-roles_.drift * (grid.time(k) - grid.time(before)));
    excess[k * count_ + row] -= fading * excess[before * count_ + row];
  }
  excess[row] = roles_.drift * (households.back()[kAssets] - final_assets_);
}

// No finite rate moves wealth within a moment, so across a jump a bond market keeps its rate.
void EquationPath::hold_rate(const Series& unknowns, Series& excess) const {
  DatedTerms faced;
  const auto rate = [&](int k) {
    if (faced.empty()) faced = terms(unknowns);
    // Scaled like its effect on assets.
    return faced[k][0].r * start_.asset_scale * grid.step(0);
  };
  for (int k = 1; k < grid.dates(); ++k) {
    if (grid.follows_jump(k)) excess[k * count_ + roles_.bond_market] = rate(k) - rate(k - 1);
  }
  if (!start_.bends || !roles_.binds_stocks[roles_.bond_market]) return;
  const std::array<double, 4> weights = continuity_weights(grid);
  excess[roles_.bond_market] = 0.0;
  for (int k = 0; k < 4; ++k) excess[roles_.bond_market] += weights[k] * rate(k);
}

MarketSlopes EquationPath::slopes(const Series& unknowns, const DatedMeans& households) const {
  MarketSlopes found = PathMarket::slopes(unknowns, households);
  if (roles_.goods_market == kNoEquation) return found;
  // The anchor reaches further than differences allow for.
  const auto is_anchor = [&](const Slope& slope) { return slope.condition == roles_.goods_market; };
  found.by_mean.erase(std::remove_if(found.by_mean.begin(), found.by_mean.end(), is_anchor),
                      found.by_mean.end());
  found.by_mean.push_back({roles_.goods_market, grid.dates() - 1, kAssets, roles_.drift});
  return found;
}

}  // namespace hact
