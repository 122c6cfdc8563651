#pragma once

#include "convert.h"
#include "core/equilibrium/equilibrium.h"

namespace bindings {

// Households who were solved at a market's `unknowns`, with its prices there. With
// `control.means_only`, only their aggregates are written.
Rcpp::List write_economy(hact::Population& population, const hact::Market& market,
                         const hact::Point& unknowns, const hact::Control& control);
Rcpp::List write_equilibrium(hact::Equilibrium& found, const hact::Market& market,
                             const hact::Control& control);
// Adds any other root that the search gives reason to look for.
void write_rival(const hact::Equilibrium& found, const hact::Market& market,
                 const hact::Control& control, Rcpp::List& result);

// check_interrupt(), which now and then also lets R show that the work goes on.
void show_progress();
// read_control(), with that as its poll.
hact::Control read_watched_control(const Rcpp::List& control);

}  // namespace bindings
