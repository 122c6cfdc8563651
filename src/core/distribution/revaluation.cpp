#include "core/distribution/revaluation.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace hact {
namespace {

using Weights = std::vector<std::pair<int, double>>;

// Adds `size` times the slope at a node: that of the parabola through its neighbours.
void add_slope(const Nodes& x, int node, double size, Weights& weights) {
  const int last = static_cast<int>(x.size()) - 1;
  const double below = node > 0 ? x[node] - x[node - 1] : 0.0;
  const double above = node < last ? x[node + 1] - x[node] : 0.0;
  const double ahead = node == 0 ? 1.0 : node == last ? 0.0 : below / (below + above);
  const auto add_cell = [&](int cell, double share) {
    const double weight = size * share / (x[cell + 1] - x[cell]);
    weights.insert(weights.end(), {{cell + 1, weight}, {cell, -weight}});
  };
  if (node < last) add_cell(node, ahead);
  if (node > 0) add_cell(node - 1, 1.0 - ahead);
}

// What a function's values at nodes count for at `wealth`, by Hermite's cubics. Beyond the grid the
// function goes on in a line.
Weights weights_at(const Nodes& x, double wealth) {
  const double inside = std::clamp(wealth, x.front(), x.back());
  const int cell =
      static_cast<int>(std::upper_bound(x.begin(), x.end() - 1, inside) - x.begin()) - 1;
  const double width = x[cell + 1] - x[cell], t = (inside - x[cell]) / width;
  const double upper = t * t * (3.0 - 2.0 * t), beyond = wealth - inside;
  Weights weights{{cell, 1.0 - upper}, {cell + 1, upper}};
  add_slope(x, cell, width * t * (1.0 - t) * (1.0 - t) + std::min(beyond, 0.0), weights);
  add_slope(x, cell + 1, -width * t * t * (1.0 - t) + std::max(beyond, 0.0), weights);
  return weights;
}

}  // namespace

Field on_other_nodes(const Nodes& from, const Field& mass, const Model& to) {
  Field moved = to.field();
  for (int i = 0; i < mass.nodes(); ++i) {
    for (const auto& [node, weight] : weights_at(to.wealth, from[i])) {
      for (int row = 0; row < mass.rows(); ++row) moved(node, row) += weight * mass(i, row);
    }
  }
  return moved;
}

Field revalued(const Model& model, const Field& mass, const Revaluation& factors) {
  Field moved = factors[0] == 1.0 ? mass : model.field();
  for (int i = 0; i < mass.nodes() && factors[0] != 1.0; ++i) {
    for (const auto& [node, weight] : weights_at(model.wealth, factors[0] * model.wealth[i])) {
      for (int row = 0; row < mass.rows(); ++row) moved(node, row) += weight * mass(i, row);
    }
  }
  if (!model.parts.illiquid || factors[1] == 1.0) return moved;

  Field result = model.field();
  for (int row = 0; row < mass.rows(); ++row) {
    const int layer = row % model.layers();
    for (const auto& [other, weight] :
         weights_at(model.illiquid, factors[1] * model.illiquid[layer])) {
      for (int i = 0; i < mass.nodes(); ++i)
        result(i, row - layer + other) += weight * moved(i, row);
    }
  }
  return result;
}

}  // namespace hact
