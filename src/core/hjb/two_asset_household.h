#pragma once

#include "core/hjb/control.h"
#include "core/scheme/two_asset_scheme.h"

namespace hact {

// The problem of a household with two assets.
class TwoAssetHousehold {
 public:
  explicit TwoAssetHousehold(const Model& model) : scheme(model) {}
  const Model& model() const { return scheme.model; }

  // Solves the stationary problem at first order and then with its corrections, from the last
  // solution if there is one. It leaves the scheme evaluated at `level`.
  void solve(const Terms& terms, const Control& control);

  // Takes its next start from a solution on other grids.
  void start_from(const TwoAssetHousehold& other);

  // Or from one on its own.
  void start_at(const Field& known) { level = first_order_ = known, is_known_ = true; }

  // Solves the scheme as it stands, from `x`.
  void converge(Field& x, const Control& control);

  // Adds as much of `step` to `x` as is safe, and returns that share.
  double take_step(Field& step, Field& x) const;

  TwoAssetScheme scheme;
  Field level;
  int iterations = 0;
  double misfit = 0.0;

 private:
  void solve_first_order(const Terms& terms, const Control& control);
  void guess(Field& x) const;
  bool iterate(Field& x, double damping, int most_steps, const Control& control);

  Field first_order_;      // Empty without a start
  bool is_known_ = false;  // Whether `level` solves the next problem already
};

}  // namespace hact
