#pragma once

#include "core/distribution/cohorts.h"

namespace hact {

// By age: the mass to report, which has each state's share and mean wealth from the cohort's
// weights. Implicit steps in age cross many nodes at once, and so spread a cohort as risk would.
// Its shape therefore comes from following households along their paths, and splitting them between
// the two nodes where they land (Young, 2010).
std::vector<Field> reported_cohorts(const Cohorts& cohorts, const Poll& poll);

}  // namespace hact
