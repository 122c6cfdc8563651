#pragma once

#include <vector>

namespace hact {

// Turns signed weights on `nodes` into nonnegative ones with the same total and the same mean, by
// moving mass among the neighbours of each negative weight. Returns false if that mean lies beyond
// the nodes.
bool remove_negative_weights(const std::vector<double>& nodes, double* weights);

}  // namespace hact
