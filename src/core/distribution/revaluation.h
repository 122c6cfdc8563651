#pragma once

#include "core/distribution/behaviour.h"

namespace hact {

// The weights after everyone's wealth is multiplied by `factors`. They keep the total and scale the
// mean exactly, and are smooth in the factor, for which some of them are slightly negative.
Field revalued(const Model& model, const Field& mass, const Revaluation& factors);

}  // namespace hact
