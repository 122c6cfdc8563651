#pragma once

#include <array>
#include <limits>

#include "core/math/two_asset_system.h"
#include "core/model/budget.h"
#include "core/scheme/stencil.h"
#include "core/scheme/two_asset_choice.h"

namespace hact {

// The HJB equation with two assets, in the log certainty equivalent. It differences the certainty
// equivalent at two upwind points, and so is monotone. Second order comes from one round of defect
// correction: each slope is multiplied by a fixed factor, which is what a third point would make of
// it in the first-order solution.
class TwoAssetScheme {
 public:
  // By direction, in the order of Margins.
  using Corrections = std::array<Field, 4>;

  // Hours and earnings are empty where hours are fixed.
  struct Choices {
    Field drift, growth, consumption, deposit, cost, hours, earnings;
  };

  static constexpr double kRounding = 8 * std::numeric_limits<double>::epsilon();

  explicit TwoAssetScheme(Model on);

  void face(const Terms& new_terms);
  Corrections corrections_for(const Field& first_order) const;

  // Fills `choices`, `residual` and `system`, and returns the misfit, as Scheme does. `damping`
  // is added to the system's slack alone.
  double evaluate(const Field& level, double damping = 0.0);

  // These hold after an evaluation.
  Margins margins(const Field& level, int i, int row) const;
  Endowment endowment(int i, int row) const;
  // In the order of Margins: the derivative of each slope's size in the level at that neighbour.
  std::array<double, 4> slope_derivatives(int i, int row) const;

  Model model;
  Stencil liquid;
  Stencil illiquid;
  Terms terms;
  Budget budget;
  Corrections corrections;  // Empty at first order
  double step_rate = 0.0;   // An implicit step in time adds step_rate * (target - level).
  Field target;

  Field residual;
  TwoAssetSystem system;
  Choices choices;

  // The rest is for the kernels. This evaluates one node, but for its switches of state.
  void add_node(const TwoAssetChoice& choice, const Field& level, int i, int row, double damping);

  std::vector<Endowment> by_row;  // Their cash is what the budget's lacks.
  Field equivalent;
  Field rounding;
  Field unit;  // Against which a residual is judged

 private:
  double correction(int direction, int i, int row) const {
    return corrections[0].nodes() > 0 ? corrections[direction](i, row) : 1.0;
  }
};

using TwoAssetKernel = void (*)(TwoAssetScheme&, const Field& level, double damping);
namespace portable {
TwoAssetKernel two_asset_kernel();
}
namespace avx2 {
TwoAssetKernel two_asset_kernel();
}

}  // namespace hact
