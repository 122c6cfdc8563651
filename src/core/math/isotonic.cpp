#include "core/math/isotonic.h"

#include <algorithm>
#include <utility>

// This is isotonic regression of the distribution function, weighted by the widths of the cells.
// Pooling two cells hands the weight between them to its two neighbours, in the shares that keep
// the mean. Working on weights, not their sums, keeps the digits of a thin tail.

#include "core/math/tolerances.h"

namespace hact {
namespace {

// A weight at an end has one neighbour only, so it is extrapolated onto the next two instead.
void fold_end(const std::vector<double>& nodes, int end, int near, int far, double* weights) {
  const double beyond = (nodes[end] - nodes[near]) / (nodes[near] - nodes[far]);
  weights[near] += (1.0 + beyond) * weights[end];
  weights[far] -= beyond * std::exchange(weights[end], 0.0);
}

}  // namespace

bool remove_negative_weights(const std::vector<double>& nodes, double* weights) {
  const int count = static_cast<int>(nodes.size());
  if (*std::min_element(weights, weights + count) >= 0.0) return true;

  std::vector<int> kept{0};
  for (int i = 1; i < count; ++i) {
    while (kept.size() > 1 && weights[kept.back()] < 0.0) {
      const int middle = kept.back(), below = kept[kept.size() - 2];
      const double share = (nodes[middle] - nodes[below]) / (nodes[i] - nodes[below]);
      weights[i] += share * weights[middle];
      weights[below] += (1.0 - share) * std::exchange(weights[middle], 0.0);
      kept.pop_back();
    }
    kept.push_back(i);
  }

  int low = 0, high = static_cast<int>(kept.size()) - 1;
  for (; high - low >= 2 && weights[kept[high]] < 0.0; --high) {
    fold_end(nodes, kept[high], kept[high - 1], kept[high - 2], weights);
  }
  for (; high - low >= 2 && weights[kept[low]] < 0.0; ++low) {
    fold_end(nodes, kept[low], kept[low + 1], kept[low + 2], weights);
  }
  const double lowest = weights[kept[low]], highest = weights[kept[high]];
  if (lowest >= 0.0 && highest >= 0.0) return true;

  // All the weight is then on two nodes, and goes to the cell that holds its mean.
  weights[kept[low]] = weights[kept[high]] = 0.0;
  const double total = lowest + highest;
  if (total <= 0.0) return total > -kSumRounding;
  const double mean = nodes[kept[low]] + highest / total * (nodes[kept[high]] - nodes[kept[low]]);
  const auto cell = std::upper_bound(nodes.begin() + 1, nodes.end() - 1, mean) - nodes.begin() - 1;
  const double share = (mean - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
  weights[cell + 1] = total * std::clamp(share, 0.0, 1.0);
  weights[cell] = total - weights[cell + 1];
  return std::abs(total * share - weights[cell + 1]) < kSumRounding;
}

}  // namespace hact
