#include "core/model/illiquid.h"

#include <limits>

#include "core/math/tolerances.h"
#include "core/model/tail.h"

namespace hact {
namespace {

constexpr std::size_t kFewestNodes = 20;

// Keeps both ends, and zero.
Nodes every_other(const Nodes& nodes) {
  if (nodes.size() < kFewestNodes) return nodes;
  const auto zero =
      static_cast<std::size_t>(std::lower_bound(nodes.begin(), nodes.end(), 0.0) - nodes.begin());
  Nodes kept{nodes.front()};
  for (std::size_t i = 1; i + 1 < nodes.size(); ++i) {
    if (i % 2 == zero % 2) kept.push_back(nodes[i]);
  }
  kept.push_back(nodes.back());
  return kept;
}

}  // namespace

// They live on withdrawals at a constant rate, which their Euler equation sets. A larger holding
// lowers the cost of each, which adds to the return.
double illiquid_growth(const Model& model, const Terms& terms) {
  const double psi = 1.0 / (1.0 - far_elasticity(model, terms) * model.preferences.time_power());
  const double yield = model.illiquid_return(terms);
  const auto excess = [&](double rate) {
    const double convex = terms.convex * std::pow(rate, terms.curvature - 1.0);
    const double proceeds = std::max(1.0 - terms.linear - terms.curvature * convex, kTiny);
    return psi * (yield + (terms.curvature - 1.0) * convex * rate / proceeds - terms.discount()) -
           yield + rate;
  };
  if (excess(0.0) >= 0.0) return psi > 1.0 ? std::numeric_limits<double>::infinity() : yield;
  double low = 0.0, high = AdjustmentCost(terms).fastest_withdrawal();
  for (int halving = 0; halving < 70; ++halving) {
    const double middle = 0.5 * (low + high);
    (excess(middle) < 0.0 ? low : high) = middle;
  }
  return yield - low;
}

std::optional<Model> coarsen_two_assets(const Model& model) {
  if (std::max(model.wealth.size(), model.illiquid.size()) < kFewestNodes) return std::nullopt;
  Model coarse = model.on(every_other(model.wealth));
  coarse.illiquid = every_other(model.illiquid);
  return coarse;
}

}  // namespace hact
