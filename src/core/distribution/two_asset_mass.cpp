#include "core/distribution/two_asset_mass.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/math/dense.h"
#include "core/math/isotonic.h"

namespace hact {
namespace {

constexpr double kMomentTolerance = 1e-12;  // Relative: near the rounding of a sum over two grids
constexpr double kZeroMoment = 1e-15;       // Lets a moment of zero be met
// A relative and an absolute ridge keep the normal equations regular.
constexpr double kRidge = 1e-12;
constexpr double kLeastRidge = 1e-30;

// Leaves a line alone unless it can keep its total and its mean.
void even_out(const Nodes& nodes, double* weights) {
  if (*std::min_element(weights, weights + nodes.size()) >= 0.0 ||
      !(std::accumulate(weights, weights + nodes.size(), 0.0) > 0.0))
    return;
  std::vector<double> trial(weights, weights + nodes.size());
  if (remove_negative_weights(nodes, trial.data())) std::copy(trial.begin(), trial.end(), weights);
}

// Drops the negative weights of one state, and tilts the others to restore its total and means.
void tilt(const Model& model, int state, Field& weights) {
  const auto each = [&](const auto& visit) {
    for (int layer = 0; layer < model.layers(); ++layer) {
      for (int i = 0; i < model.nodes(); ++i) {
        visit(weights(i, state * model.layers() + layer),
              std::array{1.0, model.wealth[i] - model.wealth[0], model.illiquid[layer]});
      }
    }
  };
  using Moments = std::array<double, 3>;
  Moments wanted{};
  each([&](double& weight, const Moments& x) {
    for (int k = 0; k < 3; ++k) wanted[k] += weight * x[k];
    weight = std::max(weight, 0.0);
  });
  // Newton's method on an exponential tilt. The last round restores the total alone.
  constexpr int kRounds = 40;
  for (int round = 0; round <= kRounds && wanted[0] > 0.0; ++round) {
    std::array<Moments, 3> sums{};
    each([&](const double& weight, const Moments& x) {
      for (int k = 0; k < 3; ++k) {
        for (int other = k; other < 3; ++other) sums[k][other] += weight * x[k] * x[other];
      }
    });
    std::vector<double> lacking(3);
    Square squares(3);
    for (int k = 0; k < 3; ++k) {
      lacking[k] = wanted[k] - sums[0][k];
      for (int other = k; other < 3; ++other)
        squares(k, other) = squares(other, k) = sums[k][other];
    }
    const auto is_met = [&](int k) {
      return std::abs(lacking[k]) <= kMomentTolerance * std::abs(wanted[k]) + kZeroMoment;
    };
    if (round == kRounds || (is_met(1) && is_met(2))) {
      return each([&](double& weight, const Moments&) { weight *= wanted[0] / squares(0, 0); });
    }
    // Nobody may hold one of the assets.
    for (int k = 0; k < 3; ++k) squares(k, k) = squares(k, k) * (1.0 + kRidge) + kLeastRidge;
    const std::vector<double> by = solve_dense(squares, lacking);
    each([&](double& weight, const Moments& x) {
      weight *= std::exp(std::clamp(by[0] + by[1] * x[1] + by[2] * x[2], -5.0, 1.0));
    });
  }
}

}  // namespace

Field reported_two_asset_mass(const Model& model, Field weights) {
  for (int round = 0; round < 2; ++round) {
    for (int row = 0; row < model.rows(); ++row) even_out(model.wealth, weights.row(row));
    each_illiquid_line(model, weights, [&](double* line) { even_out(model.illiquid, line); });
  }
  for (int state = 0; state < model.states(); ++state) tilt(model, state, weights);
  return weights;
}

}  // namespace hact
