#pragma once

#include "core/math/field.h"
#include "core/model/grid.h"

namespace hact {

// The weights after everyone's wealth is multiplied by `factor`. They keep the total and scale the
// mean exactly, and are smooth in the factor, for which some of them are slightly negative.
Field revalued(const Nodes& wealth, const Field& mass, double factor);

}  // namespace hact
