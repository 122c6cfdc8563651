#pragma once

// Compiled markets and expressions; see R/equations_compile.R and R/equations_form.R.

#include "convert.h"
#include "core/equations/market_form.h"
#include "core/math/program.h"

namespace bindings {

// Places count from 1 in R.
std::vector<int> read_places(SEXP places);
std::vector<int> write_places(std::vector<int> places);

// From `nodes`, with the input of each symbol in `inputs`, and `functions`.
hact::Graph read_graph(const Rcpp::List& graph);
hact::MarketForm read_form(const Rcpp::List& form);
hact::MarketValues read_values(const Rcpp::List& form);

}  // namespace bindings
