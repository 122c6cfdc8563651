#include "core/dynamics/path_system.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/math/rows.h"

namespace hact {
namespace {

// ?hact states both. They keep a path's system within about 2 GB.
constexpr double kMostConditions = 50000;
constexpr double kMostFacedValues = 10005;

}  // namespace

void require_manageable(const DynamicMarket& market, const TimeGrid& grid) {
  const Equations& equations = market.equations;
  const std::vector<int> inputs = equations.faced.inputs();
  const auto faced =
      static_cast<double>(std::count_if(inputs.begin(), inputs.end(), [&](int input) {
        return equations.roles[variable_of(input)] <= Role::kState;
      }));
  const double dates = grid.dates(), size = equations.size();
  if (size * dates > kMostConditions)
    throw Failure("too_many_equations",
                  {{"size", size}, {"dates", dates}, {"most", kMostConditions}});
  // Households' Jacobians have a block for each of those and each mean.
  const double links = std::max(faced, static_cast<double>(equations.reads.size()));
  if (links * dates > kMostFacedValues)
    throw Failure("too_many_links",
                  {{"size", links}, {"dates", dates}, {"most", kMostFacedValues}});
}

HouseholdJacobians::HouseholdJacobians(const Economy& economy, const DynamicMarket& market,
                                       LinearPopulation& households, const TimeGrid& grid,
                                       const Source& source)
    : means(market.reads()) {
  const int dates = grid.dates();
  for (const Economy::Effect& effect : economy.effects(market)) {
    const bool is_state =
        market.equations.roles[market.equations.unknowns[of.size()]] == Role::kState;
    std::vector<Field>& own = of.emplace_back();
    if (is_zero(effect.on_terms) && effect.on_factors == Revaluation{}) continue;
    own = is_zero(effect.on_terms) ? std::vector<Field>(means.size(), Field(dates, dates))
                                   : source(effect);
    const DatedMeans revalued = households.respond_to_revaluation(effect.on_factors);
    // A state's unknown at date 0 is not its level there.
    for (std::size_t m = 0; m < means.size(); ++m) {
      for (int t = 0; t < dates; ++t)
        own[m](0, t) = is_state ? 0.0 : own[m](0, t) + revalued[t][means[m]];
    }
  }
}

PathSystem::PathSystem(const EquationPath& path, PathJacobian jacobian,
                       const HouseholdJacobians& households, const Poll& poll)
    : households_(households), dates_(path.grid.dates()) {
  const Equations& equations = path.equations;
  std::vector<int> place;
  for (int u = 0; u < equations.size(); ++u) {
    std::vector<int>& group = households.of[u].empty() ? inner_ : faced_;
    place.push_back(static_cast<int>(group.size()));
    group.push_back(u);
    units_.push_back(path.scales.of_variable[equations.unknowns[u]]);
  }
  // A date's equations reach two dates back in states and two ahead in other unknowns. With states
  // set two dates later, the band is three dates wide, not five.
  const int inner = static_cast<int>(inner_.size()), size = equations.size() * dates_;
  band_columns_.resize(inner_.size() * dates_);
  for (int k = 0, next = 0; k < dates_ + 2; ++k) {
    for (int i = 0; i < inner; ++i) {
      const int date = equations.roles[equations.unknowns[inner_[i]]] == Role::kState ? k - 2 : k;
      if (date >= 0 && date < dates_) band_columns_[date * inner + i] = next++;
    }
  }

  std::vector<BorderedBand::BandRow> band(size);
  by_faced_ = by_mean_ = Entries(size);
  for (const auto& [condition, date, u, value] : jacobian.by_unknown) {
    if (households.of[u].empty()) {
      band[condition].emplace_back(band_columns_[date * inner + place[u]], value * units_[u]);
    } else {
      by_faced_[condition].push_back({condition, date, place[u], value * units_[u]});
    }
  }
  const MeanList& means = households.means;
  for (PathJacobian::Entry entry : jacobian.by_mean) {
    entry.of = static_cast<int>(std::find(means.begin(), means.end(), entry.of) - means.begin());
    if (entry.of < static_cast<int>(means.size())) by_mean_[entry.condition].push_back(entry);
  }
  jacobian = {};
  const auto border = [&](int row, double* out) {
    for (const auto& entry : by_faced_[row]) out[entry.of * dates_ + entry.date] += entry.value;
    for (const auto& entry : by_mean_[row]) {
      double* next = out;
      for (const int u : faced_) {
        const double* response = households.of[u][entry.of].row(entry.date);
        for (int s = 0; s < dates_; ++s) *next++ += entry.value * units_[u] * response[s];
      }
    }
  };
  factors_.emplace(band, inner * dates_, inner, border, poll);
}

Series PathSystem::times_border(const Series& border) const {
  Table means(households_.means.size(), Series(dates_));
  for (std::size_t f = 0; f < faced_.size(); ++f) {
    for (std::size_t m = 0; m < means.size(); ++m) {
      add_product(households_.of[faced_[f]][m], &border[f * dates_], units_[faced_[f]], means[m]);
    }
  }
  Series product(by_faced_.size());
  for (std::size_t row = 0; row < product.size(); ++row) {
    for (const auto& x : by_faced_[row]) product[row] += x.value * border[x.of * dates_ + x.date];
    for (const auto& x : by_mean_[row]) product[row] += x.value * means[x.of][x.date];
  }
  return product;
}

Series PathSystem::solve(const Series& excess) const {
  const Series found = factors_->solve(excess, [this](const Series& x) { return times_border(x); });
  Series change(excess.size());
  for (std::size_t k = 0; k < static_cast<std::size_t>(dates_); ++k) {
    double* at = &change[k * units_.size()];
    for (std::size_t i = 0; i < inner_.size(); ++i)
      at[inner_[i]] = units_[inner_[i]] * found[band_columns_[k * inner_.size() + i]];
    for (std::size_t f = 0; f < faced_.size(); ++f)
      at[faced_[f]] = units_[faced_[f]] * found[band_columns_.size() + f * dates_ + k];
  }
  return change;
}

}  // namespace hact
