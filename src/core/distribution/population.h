#pragma once

#include <memory>
#include <vector>

#include "core/distribution/group.h"

namespace hact {

// A looser tolerance is already above the noise of two assets.
inline constexpr double kTwoAssetNoise = 1e-6;

using Types = std::vector<Model>;
using TermsByType = std::vector<Terms>;

// Groups side by side, each weighted by its model's share.
class Population {
 public:
  explicit Population(const Types& types);

  int size() const { return static_cast<int>(groups_.size()); }
  Group& operator[](int type) { return *groups_[type]; }
  const Group& operator[](int type) const { return *groups_[type]; }
  Types types() const;

  void solve(const TermsByType& terms, const Control& control, double stride = 0.0);
  Means means(const MeanList& wanted) const;
  void verify(double tolerance = kBalanceTolerance) const;
  void start_from(const Population& other);

  // A typical size of mean wealth, against which to judge an excess of it.
  double asset_scale(const Means& means) const;

 private:
  std::vector<std::unique_ptr<Group>> groups_;
  double scale_at_no_assets_ = 0.0;
};

// The lowest discount rate: the unit in which searches measure rates.
double rate_unit(const TermsByType& terms);
TermsByType own_terms(const Types& types);
bool has_illiquid(const Types& types);
// With two assets, households' means come from iterative solves, which leave more noise.
inline double rate_tolerance(const Types& types, const Control& control) {
  return control.tol_rate *
         (has_illiquid(types) && control.tol_rate < kTwoAssetNoise ? 100.0 : 1.0);
}
bool has_life_cycle(const Types& types);
// Whether one solve takes so long that searches must spare their trials.
inline bool is_dear(const Types& types) { return has_life_cycle(types) || has_illiquid(types); }

}  // namespace hact
