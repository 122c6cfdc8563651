#include <utility>

#include "convert.h"
#include "core/estimation/likelihood.h"
#include "core/estimation/moving_average.h"

using namespace bindings;
using Rcpp::as;
using Rcpp::List;
using Rcpp::Named;

namespace {

std::vector<hact::Series> read_columns(const Rcpp::NumericMatrix& matrix) {
  std::vector<hact::Series> columns;
  const R_xlen_t rows = matrix.nrow();
  for (R_xlen_t k = 0; k < matrix.ncol(); ++k)
    columns.emplace_back(matrix.begin() + k * rows, matrix.begin() + (k + 1) * rows);
  return columns;
}

// `response` has the `times`, the `values` with a column for each variable, their `impulses` and
// the `decay`.
hact::MovingAverage read_moving_average(const List& response, const List& sampling, int most_lag) {
  return {as<hact::Series>(response["times"]),
          read_columns(response["values"]),
          as<hact::Series>(response["impulses"]),
          response["decay"],
          {sampling["period"], as<std::string>(sampling["sampling"]) == "average"},
          most_lag};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_covariances(const Rcpp::List& response, const Rcpp::List& sampling, int most_lag) {
  return guarded([&] {
    return List::create(Named("values") =
                            read_moving_average(response, sampling, most_lag).covariances());
  });
}

// For each mode, a matrix with a row for each lag and a column for each variable.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_moving_average(const Rcpp::List& response, const Rcpp::List& sampling) {
  return guarded([&] {
    List modes;
    for (const hact::Field& mode : read_moving_average(response, sampling, 0).modes) {
      Rcpp::NumericMatrix weights(mode.nodes(), mode.rows());
      mode.each([&](int lag, int variable) { weights(lag, variable) = mode(lag, variable); });
      modes.push_back(weights);
    }
    return List::create(Named("modes") = modes);
  });
}

// NA where the covariance is singular.
// [[Rcpp::export(rng = false)]]
double core_log_likelihood(const Rcpp::NumericMatrix& data,
                           const Rcpp::NumericVector& covariances) {
  return hact::log_likelihood({data.nrow(), data.ncol(), data.begin(), covariances.begin()})
      .value_or(NA_REAL);
}
