#pragma once

#include "core/distribution/behaviour.h"

namespace hact {

// The weights after everyone's wealth is multiplied by `factors`. They keep the total and scale the
// mean exactly, and are smooth in the factor, for which some of them are slightly negative.
Field revalued(const Model& model, const Field& mass, const Revaluation& factors);

// The `mass` at the nodes `from`, on the liquid nodes of another model, with the same mean.
Field on_other_nodes(const Nodes& from, const Field& mass, const Model& to);

}  // namespace hact
