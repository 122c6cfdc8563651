#pragma once

// Between R's lists and the core's types. R has checked every value before it gets here.

#include <Rcpp/Lightest>
#include <algorithm>
#include <memory>
#include <vector>

#include "core/distribution/dynasties.h"
#include "core/distribution/two_assets.h"
#include "core/equilibrium/standard_market.h"

namespace bindings {

hact::Square read_square(const Rcpp::NumericMatrix& matrix);
Rcpp::NumericMatrix write_square(const hact::Square& matrix);
hact::Control read_control(const Rcpp::List& control);

// `base`, with the numbers that the list names. Each holds one value, or one for each date.
hact::Terms read_terms(const Rcpp::List& terms, hact::Terms base, R_xlen_t date = 0);
hact::TermsByType read_terms(const Rcpp::List& by_type, hact::TermsByType base, R_xlen_t date = 0);
Rcpp::List write_terms(const hact::Terms& terms);

// A model has its nodes if the list has `wealth`, and else only the first.
hact::Model read_model(const Rcpp::List& type);
hact::Types read_types(const Rcpp::List& types);

// The user's own means are named by their numbers.
hact::MeanList read_means(const Rcpp::CharacterVector& names);
Rcpp::List write_means(const std::vector<hact::Means>& by_date);

// A column of a result, which runs by state and then by wealth. A life cycle has a block of it for
// each age.
hact::Field read_field(const hact::Model& model, const Rcpp::NumericVector& column,
                       R_xlen_t block = 0);

template <class Entry>
Rcpp::NumericVector write_field(const hact::Model& model, const Entry& entry) {
  Rcpp::NumericVector column(Rcpp::no_init(static_cast<R_xlen_t>(model.nodes()) * model.rows()));
  double* out = column.begin();
  model.each([&](int i, int j) { *out++ = entry(i, j); });
  return column;
}

// Sets an element of `columns` to one number from each of `items`.
template <class Item, class Number>
void add_column(Rcpp::List& columns, int place, const std::vector<Item>& items,
                const Number& number) {
  SET_VECTOR_ELT(columns, place, Rf_allocVector(REALSXP, static_cast<R_xlen_t>(items.size())));
  std::transform(items.begin(), items.end(), REAL(VECTOR_ELT(columns, place)), number);
}

// Of types that have their nodes, their `mass` and the terms of the steady state.
std::vector<hact::Field> read_masses(const Rcpp::List& types, const hact::Types& models);
hact::Population read_steady_state(const Rcpp::List& types, const hact::Types& models);

hact::StandardMarket read_standard_market(const Rcpp::List& market, const hact::Types& types,
                                          hact::TermsByType own);
std::unique_ptr<hact::Market> read_market(const Rcpp::List& market, const hact::Types& types);
Rcpp::List write_prices(const std::vector<hact::Prices>& quotes);

// The columns that say what households do, and the reverse.
Rcpp::List write_behaviour(const hact::Model& model, const hact::Behaviour& behaviour);
hact::Behaviour read_behaviour(const hact::Model& model, const Rcpp::List& columns,
                               const hact::Terms& terms, R_xlen_t block);
inline hact::Behaviour read_behaviour(const hact::Model& model, const Rcpp::List& columns) {
  return read_behaviour(model, columns, model.own, 0);
}

// The columns of solve_hjb(), with the solver's checked `accuracy` and its iterates. That has the
// iterations, the residual, the error bound and the misfit.
Rcpp::List write_household(hact::Household& household, const hact::Control& control);

// write_household() with two assets.
Rcpp::List write_two_asset_household(const hact::TwoAssets& group);

// The mass to report, the weights behind it where they differ, and their means.
Rcpp::List write_distribution(const hact::Model& model, const hact::Behaviour& behaviour,
                              bool two_points, const hact::Field& weights);
Rcpp::NumericVector write_mass(const hact::Model& model, const hact::Field& weights);

void check_interrupt();

// Runs `work`, and returns a failure of the core as data, for R to put into words.
template <class Work>
Rcpp::List guarded(const Work& work) {
  try {
    return work();
  } catch (const hact::Failure& failure) {
    return Rcpp::List::create(Rcpp::Named("failure") = failure.what(),
                              Rcpp::Named("numbers") = failure.numbers());
  } catch (const std::bad_alloc&) {
    return Rcpp::List::create(Rcpp::Named("failure") = "out_of_memory");
  }
}

}  // namespace bindings
