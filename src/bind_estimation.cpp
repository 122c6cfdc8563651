#include <cmath>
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

// The columns of moments(), by variable, other variable and lag. `sd` is NA for a still variable.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_moment_columns(const Rcpp::NumericVector& covariances, const std::vector<int>& lags,
                               const std::vector<double>& sd) {
  const auto size = static_cast<int>(sd.size());
  const R_xlen_t pairs = R_xlen_t{size} * size, rows = pairs * static_cast<R_xlen_t>(lags.size());
  const hact::Sample known{static_cast<int>(covariances.size() / pairs), size, nullptr,
                           covariances.begin()};
  Rcpp::NumericVector covariance(Rcpp::no_init(rows)), correlation(Rcpp::no_init(rows));
  hact::Pacer pacer(check_interrupt);
  R_xlen_t row = 0;
  for (int pair = 0; pair < pairs; ++pair) {
    const int variable = pair / size, other = pair % size;
    const double scale = sd[variable] * sd[other];
    for (const int lag : lags) {
      covariance[row] = known.covariance({lag, variable}, {0, other});
      correlation[row] = std::isnan(scale) ? NA_REAL : covariance[row] / scale;
      ++row;
      pacer.count(2.0);
    }
  }
  return List::create(Named("covariance") = covariance, Named("correlation") = correlation);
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
    hact::Pacer pacer(check_interrupt);
    for (auto&& column : columns) {
      // If R has no memory left, its error must unwind the simulation too.
      column =
          Rcpp::unwindProtect([&] { return Rf_allocVector(REALSXP, R_xlen_t{periods} * samples); });
      starts.push_back(REAL(column));
      pacer.count(1.0 * periods * samples);  // Each may set off a collection of garbage.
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
