#include "convert.h"

#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <utility>

namespace bindings {
namespace {

using Rcpp::Named;

std::optional<double> optional_number(SEXP x) {
  if (x == R_NilValue) return std::nullopt;
  return Rcpp::as<double>(x);
}

}  // namespace

hact::Square read_square(const Rcpp::NumericMatrix& matrix) {
  hact::Square square(matrix.nrow());
  square.entries.assign(matrix.begin(), matrix.end());
  return square;
}

Rcpp::NumericMatrix write_square(const hact::Square& matrix) {
  return {matrix.size, matrix.size, matrix.entries.begin()};
}

hact::Model read_model(const Rcpp::List& model, hact::Nodes wealth) {
  const Rcpp::List preferences = model["preferences"], income = model["income"];
  return {{preferences["gamma"], preferences["psi"], preferences["rho"]},
          {Rcpp::as<std::vector<double>>(income["levels"]), read_square(income["generator"])},
          std::move(wealth)};
}

hact::GridSpec read_grid(const Rcpp::List& model) {
  const Rcpp::List grid = model["grid"];
  return {grid["lower"], optional_number(grid["upper"]), grid["n"], grid["power"]};
}

hact::Terms read_terms(const Rcpp::List& terms) {
  return {terms["r"], terms["w"], terms["transfer"], terms["rho"]};
}

Rcpp::List write_terms(const hact::Terms& terms) {
  return Rcpp::List::create(Named("r") = terms.r, Named("w") = terms.w,
                            Named("transfer") = terms.transfer, Named("rho") = terms.rho);
}

// Rcpp::checkUserInterrupt() would turn the error of setTimeLimit() into an interrupt. Here R
// signals either one itself, and its jump unwinds the core as an exception.
void check_interrupt() {
  Rcpp::unwindProtect(
      [](void*) {
        R_CheckUserInterrupt();
        return R_NilValue;
      },
      nullptr);
}

hact::Control read_control(const Rcpp::List& control) {
  static const std::map<std::string, hact::Method> kMethods{
      {"auto", hact::Method::kAuto},
      {"howard_newton", hact::Method::kHowardNewton},
      {"htk_up", hact::Method::kHtkUp},
      {"htk_down", hact::Method::kHtkDown}};
  hact::Control result;
  result.method = kMethods.at(Rcpp::as<std::string>(control["method"]));
  result.tol_consumption = control["tol_consumption"];
  result.tol_value = control["tol_value"];
  result.tol_rate = control["tol_rate"];
  result.max_iterations = control["max_iterations"];
  result.consumption_cap = optional_number(control["consumption_cap"]);
  result.keep_iterates = control["keep_iterates"];
  result.poll = check_interrupt;
  return result;
}

hact::Field read_field(const hact::Model& model, const Rcpp::NumericVector& column) {
  hact::Field field = model.field();
  if (column.size() != static_cast<R_xlen_t>(model.nodes()) * model.states()) {
    Rcpp::stop("A column does not fit its grid.");
  }
  const double* in = column.begin();
  field.each([&](int i, int j) { field(i, j) = *in++; });
  return field;
}

Rcpp::List write_household(hact::Household& household, const hact::Control& control) {
  const hact::Scheme& scheme = household.scheme;
  const hact::Model& model = scheme.model;
  const hact::Field& level = household.value.level;
  const auto write_value = [power = model.preferences.risk_power()](const hact::Field& logs) {
    return write_field(logs, [&](int i, int j) {
      return power == 0.0 ? logs(i, j) : std::exp(power * logs(i, j)) / power;
    });
  };

  Rcpp::IntegerVector state(Rcpp::no_init(static_cast<R_xlen_t>(model.nodes()) * model.states()));
  int* out = state.begin();
  level.each([&](int, int j) { *out++ = j + 1; });
  const Rcpp::List columns = Rcpp::List::create(
      Named("wealth") = write_field(level, [&](int i, int) { return model.wealth[i]; }),
      Named("state") = state,
      Named("income") = write_field(
          level, [&](int, int j) { return scheme.terms.income(model.income.levels[j]); }),
      Named("value") = write_value(level),
      Named("certainty_equivalent") = write_field(
          level, [&](int i, int j) { return household.value.certainty_equivalent(i, j); }),
      Named("consumption") =
          write_field(level, [&](int i, int j) { return scheme.consumption(i, j); }),
      Named("saving") =
          write_field(level, [&](int i, int j) { return scheme.policy.saving(i, j); }));

  const hact::Accuracy accuracy = hact::certify(household, control);
  Rcpp::List iterates(household.iterates.size());
  for (R_xlen_t k = 0; k < iterates.size(); ++k) iterates[k] = write_value(household.iterates[k]);
  return Rcpp::List::create(
      Named("columns") = columns, Named("terms") = write_terms(scheme.terms),
      Named("iterations") = household.iterations, Named("residual") = accuracy.residual,
      Named("error_bound") = accuracy.error_bound, Named("iterates") = iterates);
}

}  // namespace bindings
