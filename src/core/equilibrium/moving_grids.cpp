#include "core/equilibrium/moving_grids.h"

#include <utility>

#include "core/model/budget.h"

namespace hact {
namespace {

// With its headroom, wealth at this share of a span calls for just that span.
constexpr double kWellInside = 0.6;

double scale_of(const Model& model, const Terms& terms) {
  return income_scale(model, terms) / terms.discount();
}

}  // namespace

MovingGrids::MovingGrids(const Types& types, const TermsByType& terms, std::vector<Reached> reached)
    : heights_(std::move(reached)) {
  for (std::size_t k = 0; k < types.size(); ++k) {
    const double scale = scale_of(types[k], terms[k]);
    heights_[k] = {(heights_[k].wealth - types[k].grid.lower) / scale,
                   heights_[k].illiquid / scale};
    loosenings_.push_back(types[k].grid.loosenings);
  }
}

MovingGrids MovingGrids::covering(const Population& pilots, const TermsByType& terms) {
  return {pilots.types(), terms, reach_of(pilots)};
}

MovingGrids MovingGrids::like(const Types& placed, const TermsByType& terms) {
  std::vector<Reached> reached;
  for (const Model& model : placed) {
    const double lower = model.grid.lower;
    reached.push_back({lower + kWellInside * (model.wealth.back() - lower),
                       model.parts.illiquid ? kWellInside * model.illiquid.back() : 0.0});
  }
  return {placed, terms, std::move(reached)};
}

std::vector<Reached> MovingGrids::reached(const Types& types, const TermsByType& terms) const {
  std::vector<Reached> result = heights_;
  result.resize(types.size(), {0.0});
  for (std::size_t k = 0; k < types.size(); ++k) {
    const double scale = scale_of(types[k], terms[k]);
    result[k] = {types[k].grid.lower + scale * result[k].wealth, scale * result[k].illiquid};
  }
  return result;
}

Types MovingGrids::pilots(const Types& types, const TermsByType& terms) const {
  // Only the pilots are wanted, so the grids that follow them need hardly any nodes.
  constexpr int kFewNodes = 9;
  Types small = types, last;
  for (Model& model : small) model.grid.nodes = model.illiquid_grid.nodes = kFewNodes;
  place_nodes(small, terms, [&](const Types& tried) {
    last = tried;
    return reached(types, terms);
  });
  return last;
}

Types MovingGrids::placed(const Types& types, const TermsByType& terms) const {
  Types result = place_nodes(types, terms, [&](const Types&) { return reached(types, terms); });
  for (std::size_t k = 0; k < loosenings_.size(); ++k) result[k].grid.loosenings = loosenings_[k];
  return result;
}

}  // namespace hact
