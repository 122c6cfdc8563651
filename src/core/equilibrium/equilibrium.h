#pragma once

#include <optional>
#include <variant>

#include "core/equilibrium/rate_search.h"

namespace hact {

struct Equilibrium {
  Population population;
  Lead lead;  // Its unknowns, and the derivatives there
  Point excess;
  int trials;  // Points tried on the model's own grid, in full
};

// A search that found no equilibrium.
struct Shortage {
  Failure explanation;
  // By type: the mass at the upper bound, if more room could help households hold enough.
  std::vector<double> top_mass;
};

// On the types' nodes. The search starts near `guess`. Any shortage is "system_not_cleared": a
// cause found on nodes that were chosen for another economy could mislead.
std::variant<Equilibrium, Shortage> clear_market(const Types& placed, const Market& market,
                                                 const Control& control, const Point& guess);

// On grids of the types' own, with bounds chosen if need be. Fails if there is no equilibrium. It
// starts from `nearby`, that of a similar economy with the same types and unknowns, if there is
// one.
Equilibrium solve_equilibrium(const Types& types, const Market& market, const Control& control,
                              const Equilibrium* nearby = nullptr);

}  // namespace hact
