#pragma once

#include <memory>

#include "core/equilibrium/supply.h"

namespace hact {

// The types on their next coarser grids, unless all are coarse already.
std::optional<Types> coarsen_all(const Types& types);

// Where to search: the feasible ranges of the rate, highest first, and the points to start from.
struct Territory {
  Territory(const Types& types, const Market& market);

  std::vector<Interval> ranges;
  std::vector<Point> starts;
  double first_slope = 0.0;  // See Lead.
};

// The lead of a search that knows nothing yet, or only what `known` says.
Lead first_lead(const Types& types, const Territory& territory, std::optional<Lead> known = {});

RateSearch search_rates(Supply& supply, const Interval& range, const Control& control);

// Follows `lead`, or else scans the range. At a fixed premium a higher rate draws wealth into an
// illiquid asset, so liquid wealth rises and then falls. The scan then goes first if the lead has
// no branch yet, so that the root is the highest wherever the search starts.
bool find_rate(RateSearch& search, const Types& types, Lead& lead, Interval& ends);

// Follows `lead`, and then the other starts. If all fail, `lead` is the one that came nearest.
bool search_system(Supply& supply, const Territory& territory, const Control& control, Lead& lead,
                   int& trials);

// Improves `lead` on grids that only prepare the real search, which survives any failure here.
bool explore(Supply& supply, const Territory& territory, const Control& control, Lead& lead);

// The grids to end on, for unknowns that are nearly right.
using Refit = std::function<Types(const Point&)>;

// The types' own grids, with starting values and a lead from cheaper ones, or from `nearby`. With
// `refit`, they only give those cheaper ones.
std::unique_ptr<Supply> approach(Types types, const Market& market, const Territory& territory,
                                 const Control& control, const Population* nearby, Lead& lead,
                                 const Refit& refit = {});

}  // namespace hact
