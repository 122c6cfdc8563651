#pragma once

#include <optional>

#include "core/dynamics/economy.h"
#include "core/dynamics/equation_path.h"
#include "core/math/bordered_band.h"

namespace hact {

// Households' sequence-space Jacobians in a market's unknowns.
struct HouseholdJacobians {
  // The Jacobians of `means` for the change of terms that one unknown brings.
  using Source = std::function<std::vector<Field>(const Economy::Effect&)>;

  HouseholdJacobians(const Economy& economy, const DynamicMarket& market,
                     LinearPopulation& households, const TimeGrid& grid, const Source& source);

  MeanList means;
  // By unknown and mean. An unknown that households do not face has none.
  std::vector<std::vector<Field>> of;
};

// The linear system of a whole path: the market's Jacobian and households' response, factored. Only
// the unknowns that households face link distant dates, so the others form a band.
class PathSystem {
 public:
  // `households` must outlive this.
  PathSystem(const EquationPath& path, PathJacobian jacobian, const HouseholdJacobians& households,
             const Poll& poll);

  // The change of the unknowns that would change the conditions by `excess`.
  Series solve(const Series& excess) const;

 private:
  // By condition: its entries in the border, or in the means.
  using Entries = std::vector<std::vector<PathJacobian::Entry>>;

  Series times_border(const Series& border) const;

  const HouseholdJacobians& households_;
  int dates_;
  Series units_;
  std::vector<int> faced_, inner_;  // Unknowns
  std::vector<int> band_columns_;   // By date and inner unknown
  Entries by_faced_, by_mean_;
  std::optional<BorderedBand> factors_;
};

// Fails, before anything is allocated, if the system of a path would be too large.
void require_manageable(const DynamicMarket& market, const TimeGrid& grid);

}  // namespace hact
