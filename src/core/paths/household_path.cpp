#include "core/paths/household_path.h"

#include <algorithm>
#include <cmath>

#include "core/distribution/revaluation.h"
#include "core/paths/one_asset_path.h"
#include "core/paths/two_asset_path.h"

namespace hact {

void HouseholdPath::solve(const DatedTerms& terms, int type, const Revaluation& revaluation,
                          const Control& control) {
  look_back(terms, type, control);
  mass[0] = revalued(model(), start_, revaluation);
  Field history = start_;
  for (int k = 1; k < grid.dates(); ++k) {
    control.poll();
    const Stride stride = grid.forward(k);
    const Field& last = mass[k - 1];
    const Field& before = mass[std::max(k - 2, 0)];
    Field& now = mass[k];
    now.each([&](int i, int j) {
      history(i, j) = stride.rate * stride.history(last(i, j), before(i, j));
    });
    // A step must keep the total; only the solver's own error is normalised away.
    const double allowed = step_forward(k, stride.rate, history, control), total = total_mass(now);
    if (!(std::abs(total - 1.0) <= allowed))
      throw Stall("unbalanced", {{"imbalance", std::abs(total - 1.0)}});
    // Mass below 1e-200 is dropped before it decays into denormal numbers, which are slow.
    const double scale = 1.0 / total;
    now.each(
        [&](int i, int j) { now(i, j) = std::abs(now(i, j)) > 1e-200 ? now(i, j) * scale : 0.0; });
  }
}

PopulationPath::PopulationPath(const Population& beyond, const TimeGrid& grid,
                               const std::vector<Field>& start)
    : types(beyond.types()) {
  for (int type = 0; type < beyond.size(); ++type) {
    if (types[type].parts.illiquid) {
      paths.push_back(std::make_unique<TwoAssetPath>(static_cast<const TwoAssets&>(beyond[type]),
                                                     grid, start[type]));
    } else {
      paths.push_back(std::make_unique<OneAssetPath>(static_cast<const Dynasties&>(beyond[type]),
                                                     grid, start[type]));
    }
  }
}

void PopulationPath::solve(const DatedTerms& terms, const Revaluation& revaluation,
                           const Control& control) {
  for (std::size_t type = 0; type < paths.size(); ++type) {
    paths[type]->solve(terms, static_cast<int>(type), revaluation, control);
  }
}

DatedMeans PopulationPath::means(const MeanList& wanted) const {
  DatedMeans result(paths.front()->grid.dates());
  for (const auto& path : paths) {
    for (std::size_t k = 0; k < result.size(); ++k) {
      add_means(result[k], path->model().share,
                average(path->model(), path->behaviour[k], path->mass[k], wanted));
    }
  }
  return result;
}

}  // namespace hact
