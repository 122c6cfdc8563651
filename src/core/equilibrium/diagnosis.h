#pragma once

// Why a search found no equilibrium, from what it observed. R/steady_uncleared.R words each cause.

#include "core/equilibrium/supply.h"

namespace hact {

// After a scan of all `rates`, with the `excess` at their ends and the `top_mass` at the highest.
Failure diagnose_rate(const Supply& supply, const Interval& rates, const Interval& excess,
                      double top_mass);

// After a search for several unknowns that came nearest at `lead`.
Failure diagnose_system(const Supply& supply, const Lead& lead);

// Whether any type's other income varies with wealth on its grid, as under a means test.
bool is_means_tested(const Types& types, const TermsByType& terms);

}  // namespace hact
