#pragma once

#include <optional>
#include <variant>

#include "core/equilibrium/supply.h"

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

// Each type's own grid at these terms. There is none where pilots cannot be solved, as at the edge
// of what is feasible.
std::optional<Types> own_grids(const Types& types, const TermsByType& terms,
                               const Control& control);

// Ends a search whose `lead` nearly clears the market, and takes the households of `supply`.
Equilibrium clear_near(Supply& supply, const Control& control, Lead lead);

// On the types' nodes. The search starts near `guess`. Any shortage is "system_not_cleared": a
// cause found on nodes that were chosen for another economy could mislead.
std::variant<Equilibrium, Shortage> clear_market(const Types& placed, const Market& market,
                                                 const Control& control, const Point& guess);

// On grids of the types' own, with bounds chosen if need be. Fails if there is no equilibrium. It
// starts from the `known` root of a similar economy with the same types and unknowns, and from its
// `households`, if there are any.
Equilibrium solve_equilibrium(const Types& types, const Market& market, const Control& control,
                              std::optional<Lead> known = {},
                              const Population* households = nullptr);

// Where the excess falls through the one rate that was `found`: roughly a lower rate at which it
// rises through zero, if there is one.
std::optional<double> lower_root(const Equilibrium& found, const Market& market,
                                 const Control& control);

}  // namespace hact
