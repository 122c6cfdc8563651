#pragma once

#include <algorithm>
#include <cmath>

#include "core/model/model.h"

namespace hact {

// In discount rates: keeps a search's iterates finite
inline constexpr double kFastestDeposit = 1e5;
// In discount rates: keeps rounding from deciding whether wealth settles
inline constexpr double kGrowthMargin = 1e-9;

// The cost of moving wealth between the assets. Rates are deposits over the `base`: illiquid
// wealth plus the floor.
class AdjustmentCost {
 public:
  explicit AdjustmentCost(const Terms& terms)
      : linear_(terms.linear),
        convex_(terms.convex),
        curvature_(terms.curvature),
        inverse_slope_(1.0 / (terms.convex * terms.curvature)),
        fastest_(kFastestDeposit * terms.discount()) {}

  double operator()(double rate) const {
    const double size = std::abs(rate);
    return linear_ * size +
           convex_ * (curvature_ == 2.0 ? size * size : std::pow(size, curvature_));
  }

  // The best rate where a unit of illiquid wealth is worth `price` liquid ones.
  double best_rate(double price) const {
    const double gain = (std::abs(price - 1.0) - linear_) * inverse_slope_;
    if (gain <= 0.0) return 0.0;
    const double size = curvature_ == 2.0 ? gain : std::pow(gain, 1.0 / (curvature_ - 1.0));
    return std::copysign(std::min(size, fastest_), price - 1.0);
  }

  // Beyond this rate, withdrawing more brings in less.
  double fastest_withdrawal() const { return -best_rate(0.0); }

  double inverse_slope() const { return inverse_slope_; }
  double fastest() const { return fastest_; }

 private:
  double linear_, convex_, curvature_, inverse_slope_, fastest_;
};

// Deposits out of nothing would never start under a tiny floor, where the first node in fact stands
// for part of a cell.
inline double adjustment_base(const Model& model, const Terms& terms, int layer) {
  return layer > 0 ? model.illiquid[layer] + terms.floor
                   : std::max(terms.floor, 0.3 * model.illiquid[1]);
}

// The rate at which the illiquid wealth of the very rich grows. It is infinite if their value is.
double illiquid_growth(const Model& model, const Terms& terms);

inline bool illiquid_settles(const Model& model, const Terms& terms) {
  return illiquid_growth(model, terms) < terms.mortality - kGrowthMargin * terms.discount();
}

// Every other node of both grids, or nothing if they are few already.
std::optional<Model> coarsen_two_assets(const Model& model);

}  // namespace hact
