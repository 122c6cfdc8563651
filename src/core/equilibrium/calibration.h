#pragma once

#include "core/equilibrium/equilibrium.h"
#include "core/equilibrium/trial_economy.h"

namespace hact {

struct Calibrated {
  std::shared_ptr<const Candidate> candidate;
  Equilibrium equilibrium;
  bool is_nearest;  // Whether the search ended at a least miss that is not zero
  // False where the answer lies between two automatic grids, each of which calls for the other.
  bool has_own_grids;
  // Whether a search from the market's own guess ends at the same root, as far as coarse grids
  // show.
  bool is_usual_root = false;
};

// The parameters at which an equilibrium meets the targets within `tolerance`, or else comes
// nearest, which is the answer if there are more targets and so this `is_fit`. The search runs from
// `start` on coarse grids and ends on the types' own, with the checks of solve_equilibrium(). Fails
// if it loses its way.
Calibrated calibrate(const Candidates& candidates, const Point& start, bool is_fit,
                     double tolerance, const Control& control);

}  // namespace hact
