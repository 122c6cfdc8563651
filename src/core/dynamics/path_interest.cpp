#include "core/dynamics/path_interest.h"

#include <algorithm>
#include <utility>

namespace hact {
namespace {

double yield_of(std::size_t s, double r, double premium, const Terms& terms) {
  return (1.0 - terms.capital_tax) * (r + (kStocks[s].first == kIlliquid ? premium : 0.0));
}

double yield_of(std::size_t s, const Terms& terms) {
  return yield_of(s, terms.r, terms.premium, terms);
}

}  // namespace

PathInterest::PathInterest(const Economy& last, const TimeGrid& grid) : last_(last), grid_(grid) {
  for (std::size_t s = 0; s < kStocks.size(); ++s) {
    paid_[s] = {Series(grid.dates(), last.market->values.means[kStocks[s].first]),
                Series(grid.dates(), yield_of(s, last.terms[0]))};
  }
}

PathInterest::Interest PathInterest::change_to(std::size_t s, const DatedMeans& stocks,
                                               const DatedTerms& terms) const {
  Interest change = paid_[s];
  for (int k = 0; k < grid_.dates(); ++k) {
    change.stock[k] = stocks[k][kStocks[s].first] - change.stock[k];
    change.yield[k] = yield_of(s, terms[k][0]) - change.yield[k];
  }
  return change;
}

void PathInterest::update(const DatedMeans& stocks, const DatedTerms& terms,
                          HouseholdJacobians& jacobians) {
  const Equations& equations = last_.market->equations;
  const std::vector<Economy::Effect> effects = last_.effects(*last_.market);
  const MeanList& known = jacobians.means;
  for (std::size_t s = 0; s < kStocks.size(); ++s) {
    const auto level = std::find(known.begin(), known.end(), kStocks[s].first);
    const auto flow = std::find(known.begin(), known.end(), kStocks[s].second);
    if (flow == known.end()) continue;
    const Interest more = change_to(s, stocks, terms);
    for (int k = 0; k < grid_.dates(); ++k) {
      paid_[s].stock[k] += more.stock[k];
      paid_[s].yield[k] += more.yield[k];
    }
    for (int u = 0; u < equations.size(); ++u) {
      std::vector<Field>& own = jacobians.of[u];
      if (own.empty()) continue;
      const Series& moved = effects[u].on_terms[0];
      const double slope =
          yield_of(s, moved[place_of(&Terms::r)], moved[place_of(&Terms::premium)], last_.terms[0]);
      const int first = equations.roles[equations.unknowns[u]] == Role::kState ? 1 : 0;
      add(more, slope, first, own[flow - known.begin()], own[level - known.begin()]);
    }
  }
}

// To the columns from `first` on, for an unknown that moves the return by `slope`.
void PathInterest::add(const Interest& more, double slope, int first, Field& flow,
                       Field& level) const {
  Series last(grid_.dates()), before(grid_.dates());
  for (int t = 0; t < grid_.dates(); ++t) {
    const Stride stride = grid_.forward(std::max(t, 1));
    for (int s = first; s < grid_.dates(); ++s) {
      const double interest = more.yield[t] * level(s, t) + (s == t ? slope * more.stock[t] : 0.0);
      flow(s, t) += interest;
      if (t == 0) continue;
      const double held = stride.history(last[s], before[s]) + interest / stride.rate;
      before[s] = std::exchange(last[s], held);
      level(s, t) += held;
    }
  }
}

Series PathInterest::left_out(Mean mean, const DatedMeans& stocks, const DatedTerms& terms) const {
  Series flow(grid_.dates()), level(grid_.dates());
  for (std::size_t s = 0; s < kStocks.size(); ++s) {
    if (mean != kStocks[s].first && mean != kStocks[s].second) continue;
    const Interest change = change_to(s, stocks, terms);
    for (int t = 0; t < grid_.dates(); ++t) {
      flow[t] = change.yield[t] * change.stock[t];
      if (t == 0) continue;
      const Stride stride = grid_.forward(t);
      level[t] = stride.history(level[t - 1], level[std::max(t - 2, 0)]) + flow[t] / stride.rate;
    }
    if (mean == kStocks[s].first) return level;
  }
  return flow;
}

}  // namespace hact
