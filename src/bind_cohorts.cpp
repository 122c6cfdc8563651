#include "convert_cohorts.h"
#include "core/distribution/cohort_verbs.h"

using namespace bindings;
using Rcpp::List;
using Rcpp::Named;

// [[Rcpp::export(rng = false)]]
Rcpp::List core_cohort_mpc(const Rcpp::List& type, const Rcpp::List& households, double horizon,
                           double amount) {
  return guarded([&] {
    const hact::Model model = read_model(type);
    const std::vector<hact::Behaviour> by_age = read_behaviour_by_age(model, households);
    std::vector<double> shares;
    for (int k = 0; k < model.parts.life->size(); ++k) {
      const hact::Field own =
          hact::propensity_at_age(model, by_age, k, horizon, amount, check_interrupt);
      model.each([&](int i, int j) { shares.push_back(own(i, j)); });
    }
    return List::create(Named("mpc") = shares);
  });
}

// [[Rcpp::export]]
Rcpp::List core_lives(const Rcpp::List& type, const Rcpp::List& households, int count,
                      const std::vector<double>& times) {
  const hact::Model model = read_model(type);
  const R_xlen_t rows = static_cast<R_xlen_t>(times.size()) * count;
  Rcpp::NumericVector ages(rows), holdings(rows);
  Rcpp::IntegerVector state(rows);
  std::vector<hact::Field> mass(model.parts.life->size());
  for (int k = 0; k < model.parts.life->size(); ++k)
    mass[k] = read_field(model, households["mass"], k);
  hact::simulate_lives(model, read_behaviour_by_age(model, households), mass, count, times,
                       {unif_rand, norm_rand}, check_interrupt, {holdings.begin(), state.begin()},
                       ages.begin());
  return List::create(Named("age") = ages, Named("wealth") = holdings, Named("state") = state);
}
