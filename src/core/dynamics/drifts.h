#pragma once

#include <vector>

#include "core/dynamics/local_market.h"

namespace hact {

// A unit root that households do not feel, such as that of the price level and all nominal amounts:
// the steady state can shift this way, so a shock leaves these variables elsewhere for good.
struct Drift {
  int variable;      // It moves by 1, and not at all in any other drift.
  Series direction;  // By variable, those that were eliminated too
};

std::vector<Drift> find_drifts(const LocalMarket& market);

}  // namespace hact
