#include <utility>

#include "convert.h"
#include "core/estimation/likelihood.h"
#include "core/estimation/linear_economy.h"
#include "core/estimation/moving_average.h"

using namespace bindings;
using Rcpp::as;
using Rcpp::List;
using Rcpp::Named;

namespace {

using Handle = Rcpp::XPtr<hact::LinearEconomy>;

std::vector<hact::Series> read_columns(const Rcpp::NumericMatrix& matrix) {
  std::vector<hact::Series> columns;
  const R_xlen_t rows = matrix.nrow();
  for (R_xlen_t k = 0; k < matrix.ncol(); ++k)
    columns.emplace_back(matrix.begin() + k * rows, matrix.begin() + (k + 1) * rows);
  return columns;
}

// `response` has the `times`, the `values` with a column for each variable, and the `decay`.
hact::MovingAverage read_moving_average(const List& response, const List& sampling, int most_lag) {
  return {as<hact::Series>(response["times"]),
          read_columns(response["values"]),
          response["decay"],
          {sampling["period"], as<std::string>(sampling["sampling"]) == "average"},
          most_lag};
}

}  // namespace

// A built-in market at several points, each with its own `unknowns` and `means`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_market_at(const Rcpp::List& types, const Rcpp::List& economy,
                          const Rcpp::NumericMatrix& unknowns, const Rcpp::NumericMatrix& means) {
  const hact::Types models = read_types(types);
  const std::vector<hact::Point> points = read_columns(unknowns);
  std::vector<hact::Prices> quotes;
  hact::Series excess;
  std::vector<std::string> reads;
  for (int k = 0; k < means.ncol(); ++k) {
    const hact::StandardMarket market = read_standard_market(
        economy["market"], models, read_terms(economy["terms"], hact::own_terms(models), k), k);
    hact::Means households{};
    std::copy_n(&means(0, k), households.size(), households.begin());
    quotes.push_back(market.quote(points[k], households));
    for (const double miss : market.excess(points[k], households)) excess.push_back(miss);
    for (const hact::Mean mean : k == 0 ? market.reads() : hact::MeanList())
      reads.emplace_back(hact::kMeanNames[mean]);
  }
  return List::create(Named("quote") = write_prices(quotes), Named("excess") = excess,
                      Named("reads") = reads);
}

// Each unknown and shock has two `points` of the `terms`, a step above and below the steady state.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_linear_economy(const Rcpp::List& types, const Rcpp::List& market,
                               const std::vector<double>& times) {
  return guarded([&] {
    const hact::Types models = read_types(types);
    hact::MarketOutline outline{as<hact::Point>(market["units"]),
                                as<std::vector<bool>>(market["is_state"]),
                                read_means(market["reads"]),
                                hact::own_terms(models),
                                {},
                                market["bond_frequency"]};
    const Rcpp::IntegerMatrix points = market["points"];
    const Rcpp::NumericVector steps = market["steps"];
    for (int input = 0; input < points.ncol(); ++input) {
      const auto side = [&](int row) {
        return read_terms(market["terms"], outline.terms, points(row, input) - 1);
      };
      outline.changes.push_back(hact::change_between(side(0), side(1), 0.5 / steps[input]));
    }
    auto economy = std::make_unique<hact::LinearEconomy>(
        read_steady_state(types, models), std::move(outline), read_means(market["outputs"]),
        hact::TimeGrid(times), check_interrupt);
    return List::create(Named("handle") = Handle(economy.release()));
  });
}

// A handle does not outlive saveRDS() or a trip to a worker.
// [[Rcpp::export(rng = false)]]
bool core_is_alive(SEXP handle) {
  return handle != R_NilValue && R_ExternalPtrAddr(handle) != nullptr;
}

// R cannot see how much memory a handle holds, and would collect it too late.
// [[Rcpp::export(rng = false)]]
void core_release(SEXP handle) { Handle(handle).release(); }

// [[Rcpp::export(rng = false)]]
Rcpp::List core_set_market(SEXP handle, const Rcpp::NumericMatrix& residuals,
                           const Rcpp::NumericMatrix& revaluation, bool must_be_determinate) {
  return guarded([&] {
    std::vector<hact::Revaluation> factors;
    for (const hact::Series& column : read_columns(revaluation))
      factors.push_back({column[0], column[1]});
    const int spare =
        Handle(handle)->set_market({read_columns(residuals), factors}, must_be_determinate);
    return List::create(Named("spare_paths") = spare);
  });
}

// `slopes` has a column for each variable, with rows for the `unknowns`, all means and the shocks.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_respond(SEXP handle, int shock, double decay, const Rcpp::NumericMatrix& slopes,
                        int unknowns) {
  return guarded([&] {
    std::vector<hact::Observable> variables;
    for (const hact::Series& column : read_columns(slopes)) {
      const auto means = column.begin() + unknowns;
      variables.push_back({{column.begin(), means}, {}, {means + hact::kMeanCount, column.end()}});
      std::copy_n(means, hact::kMeanCount, variables.back().by_mean.begin());
    }
    const std::vector<hact::Series> found = Handle(handle)->respond(shock - 1, decay, variables);
    Rcpp::NumericMatrix values(static_cast<int>(found[0].size()), slopes.ncol());
    for (int k = 0; k < values.ncol(); ++k)
      std::copy(found[k].begin(), found[k].end(), &values(0, k));
    return List::create(Named("values") = values);
  });
}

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
