#pragma once

// Households of a life cycle, whose columns run by age, state and wealth.

#include "convert.h"
#include "core/distribution/cohorts.h"

namespace bindings {

// As write_household() and write_distribution(). The distribution also has its means `by_age`.
Rcpp::List write_cohorts(const hact::Cohorts& cohorts);
Rcpp::List write_cohort_distribution(const hact::Cohorts& cohorts);

std::vector<hact::Behaviour> read_behaviour_by_age(const hact::Model& model,
                                                   const Rcpp::List& columns);

}  // namespace bindings
