#pragma once

#include "core/model/model.h"

namespace hact {

// reported_mass() with two assets: no negative mass, with the same total and the same mean of each.
Field reported_two_asset_mass(const Model& model, Field weights);

// Calls change(weights) on each line along the illiquid asset.
template <class Change>
void each_illiquid_line(const Model& model, Field& weights, const Change& change) {
  std::vector<double> line(model.layers());
  for (int first = 0; first < model.rows(); first += model.layers()) {
    for (int i = 0; i < model.nodes(); ++i) {
      for (int layer = 0; layer < model.layers(); ++layer) line[layer] = weights(i, first + layer);
      change(line.data());
      for (int layer = 0; layer < model.layers(); ++layer) weights(i, first + layer) = line[layer];
    }
  }
}

}  // namespace hact
