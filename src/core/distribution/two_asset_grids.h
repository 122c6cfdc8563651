#pragma once

#include "core/distribution/automatic_grid.h"

namespace hact {

// Chooses the bounds and the spacing of both assets' grids. Nodes are few, so the bounds leave out
// a larger tail than with one asset.
class TwoAssetGrids {
 public:
  static constexpr double kNegligibleMass = 1e-7;

  // `scale` is the present value of income.
  TwoAssetGrids(const Model& model, double scale);

  Model pilot() const;
  // Widens the pilot's grids where households reach their top, and returns whether it did.
  bool widen(const Reached& reached);
  Model fitted(const Reached& reached) const;

  // Doubles the automatic bounds of placed grids, if they hold mass and may still grow.
  static bool make_room(Model& placed, double scale, double top_mass);

 private:
  Model spanning(double liquid_span, double illiquid_span) const;

  Model model_;
  double scale_;
  double liquid_span_;
  double illiquid_span_;
};

Reached two_asset_reached(const AgelessGroup& group);

}  // namespace hact
