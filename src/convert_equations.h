#pragma once

// Equations that R evaluates; see R/equations_system.R.

#include "convert.h"
#include "core/dynamics/equation_path.h"

namespace bindings {

// `own` has households' terms before the equations set any, for each date.
std::unique_ptr<hact::Equations> read_equations(const Rcpp::List& system, hact::DatedTerms own);

std::unique_ptr<hact::PathMarket> read_equation_path(const Rcpp::List& path,
                                                     const hact::DatedTerms& own,
                                                     const hact::TimeGrid& grid);

Rcpp::List write_roles(const hact::EquationRoles& roles);

}  // namespace bindings
