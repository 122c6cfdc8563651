#include <cmath>

#include "convert.h"
#include "core/model/tail.h"

namespace bindings {

using Rcpp::List;
using Rcpp::Named;

List write_two_asset_household(const hact::TwoAssets& group) {
  const hact::Model& model = group.model();
  const hact::TwoAssetHousehold& household = group.household;
  const hact::Terms& terms = group.behaviour.terms;
  const hact::Field earnings = hact::outcome_table(model, group.behaviour, hact::kEarnings);
  const auto value = [&, power = model.preferences.risk_power()](int i, int row) {
    return power == 0.0 ? household.level(i, row)
                        : std::exp(power * household.level(i, row)) / power;
  };
  const Rcpp::IntegerVector state(
      write_field(model, [&](int, int row) { return 1 + row / model.layers(); }));
  const List columns = List::create(
      Named("wealth") = write_field(model, [&](int i, int) { return model.wealth[i]; }),
      Named("illiquid") =
          write_field(model, [&](int, int row) { return model.illiquid[row % model.layers()]; }),
      Named("state") = state,
      Named("income") =
          write_field(model, [&](int i, int row) { return earnings(i, row) + terms.transfer; }),
      Named("value") = write_field(model, value),
      Named("certainty_equivalent") =
          write_field(model, [&](int i, int row) { return std::exp(household.level(i, row)); }));

  double residual = 0.0;
  model.each([&](int i, int row) {
    residual = std::max(residual, std::abs(household.scheme.residual(i, row)));
  });
  const double growth = hact::illiquid_growth(model, terms);
  const double exponent = std::min(hact::Tail(model, terms).exponent(),
                                   growth > 0.0 ? terms.mortality / growth : R_PosInf);
  return List::create(
      Named("columns") = columns, Named("choices") = write_behaviour(model, group.behaviour),
      Named("terms") = write_terms(terms),
      Named("accuracy") =
          Rcpp::NumericVector::create(household.iterations, residual, NA_REAL, household.misfit),
      Named("upper") = model.wealth.back(), Named("iterates") = List(),
      Named("knee") = model.grid.knee.value_or(NA_REAL), Named("tail_exponent") = exponent,
      Named("grid_nodes") = model.wealth, Named("illiquid_nodes") = model.illiquid,
      Named("illiquid_knee") = model.illiquid_grid.knee.value_or(NA_REAL));
}

}  // namespace bindings
