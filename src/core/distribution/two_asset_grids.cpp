#include "core/distribution/two_asset_grids.h"

#include <algorithm>
#include <cmath>

namespace hact {
namespace {

constexpr int kPilotNodes = 26;

// As multiples of the present value of income.
constexpr double kLiquidKnee = 0.025;
constexpr double kIlliquidKnee = 0.1;
constexpr double kNarrowest = 0.2;
constexpr double kWidest = 2e5;

Model placed(Model model) {
  model.illiquid = make_nodes(model.illiquid_grid);
  return model.on(model.grid);
}

}  // namespace

TwoAssetGrids::TwoAssetGrids(const Model& model, double scale)
    : model_(model),
      scale_(scale),
      liquid_span_(16.0 * kNarrowest * scale - 2.0 * std::min(model.grid.lower, 0.0)),
      illiquid_span_(128.0 * kNarrowest * scale) {}

Model TwoAssetGrids::spanning(double liquid_span, double illiquid_span) const {
  Model model = model_;
  if (!model.given_upper) {
    model.grid.upper = model.grid.lower + liquid_span;
    if (!model.grid.power) model.grid.knee = kLiquidKnee * scale_;
  }
  if (!model.given_illiquid_upper) {
    model.illiquid_grid.upper = illiquid_span;
    if (!model.illiquid_grid.power) model.illiquid_grid.knee = kIlliquidKnee * scale_;
  }
  return model;
}

Model TwoAssetGrids::pilot() const {
  Model model = spanning(liquid_span_, illiquid_span_);
  model.grid.nodes = model.illiquid_grid.nodes = kPilotNodes;
  return placed(model);
}

bool TwoAssetGrids::widen(const Reached& reached) {
  bool widened = false;
  const auto judge = [&](bool is_given, double height, double& span) {
    if (is_given || height < 0.99 * span || span > kWidest * scale_ / 8.0) return;
    span *= 8.0;
    widened = true;
  };
  judge(model_.given_upper.has_value(), reached.wealth - model_.grid.lower, liquid_span_);
  judge(model_.given_illiquid_upper.has_value(), reached.illiquid, illiquid_span_);
  return widened;
}

Model TwoAssetGrids::fitted(const Reached& reached) const {
  const auto covering = [&](double wanted) {
    double span = kNarrowest * scale_;
    while (span < wanted) span *= 2.0;
    return span;
  };
  const double lower = model_.grid.lower;
  return placed(spanning(covering(std::max(1.2 * (reached.wealth - lower), -2.0 * lower)),
                         covering(1.2 * reached.illiquid)));
}

bool TwoAssetGrids::make_room(Model& model, double scale, double top_mass) {
  const double liquid = model.wealth.back() - model.wealth.front(),
               illiquid = model.illiquid.back();
  // Which top holds the mass is not known, so a bound that the user gave may be the cause.
  if (top_mass <= kNegligibleMass || model.given_upper || model.given_illiquid_upper ||
      std::max(liquid, illiquid) > kWidest * scale)
    return false;
  model = placed(TwoAssetGrids(model, scale).spanning(2.0 * liquid, 2.0 * illiquid));
  return true;
}

Reached two_asset_reached(const AgelessGroup& group) {
  const Model& model = group.model();
  Field by_layer(model.layers(), 1), by_node(model.nodes(), 1);
  model.each([&](int i, int row) {
    by_layer(row % model.layers(), 0) += group.mass(i, row);
    by_node(i, 0) += group.mass(i, row);
  });
  const double tail = 0.1 * TwoAssetGrids::kNegligibleMass;
  return {wealth_reached(model.wealth, by_node, tail),
          wealth_reached(model.illiquid, by_layer, tail)};
}

}  // namespace hact
