#include <utility>

#include "convert.h"
#include "core/estimation/likelihood.h"
#include "core/estimation/moving_average.h"
#include "core/estimation/simulation.h"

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
          most_lag,
          check_interrupt};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_covariances(const Rcpp::List& response, const Rcpp::List& sampling, int most_lag) {
  return guarded([&] {
    return List::create(
        Named("values") =
            read_moving_average(response, sampling, most_lag).covariances(check_interrupt));
  });
}

// For each of `levels`, a column of all samples. `responses` has one for each shock.
// [[Rcpp::export]]
Rcpp::List core_draw_series(const Rcpp::List& responses, const Rcpp::List& sampling,
                            const std::vector<double>& levels, int periods, int samples,
                            double most_draws) {
  return guarded([&] {
    hact::Simulation simulation(periods, check_interrupt);
    for (const List response : responses)
      simulation.add_shock(read_moving_average(response, sampling, 0));
    if (simulation.draws() * samples > most_draws)
      throw hact::Failure("too_many_draws", {{"each", simulation.draws()}, {"most", most_draws}});
    List columns(levels.size());
    std::vector<double*> starts;
    for (R_xlen_t k = 0; k < columns.size(); ++k) {
      // If R has no memory left, its error must unwind the simulation too.
      columns[k] =
          Rcpp::unwindProtect([&] { return Rf_allocVector(REALSXP, R_xlen_t{periods} * samples); });
      starts.push_back(REAL(columns[k]));
    }
    simulation.draw(samples, levels, norm_rand, starts);
    return List::create(Named("columns") = columns);
  });
}

// [[Rcpp::export(rng = false)]]
bool core_is_affordable(const Rcpp::NumericMatrix& data) {
  return hact::is_affordable({data.nrow(), data.ncol(), data.begin(), nullptr});
}

// NA where the covariance is singular.
// [[Rcpp::export(rng = false)]]
double core_log_likelihood(const Rcpp::NumericMatrix& data,
                           const Rcpp::NumericVector& covariances) {
  const hact::Sample sample{data.nrow(), data.ncol(), data.begin(), covariances.begin()};
  return hact::log_likelihood(sample, check_interrupt).value_or(NA_REAL);
}
