#include "convert.h"
#include "core/distribution/mpc.h"
#include "core/distribution/panel.h"
#include "core/distribution/path_mpc.h"

using namespace bindings;
using Rcpp::List;
using Rcpp::Named;

// [[Rcpp::export(rng = false)]]
Rcpp::List core_mpc(const Rcpp::List& type, const Rcpp::List& households, double horizon,
                    double amount) {
  return guarded([&] {
    const hact::Model model = read_model(type);
    const hact::Field shares = hact::propensity_to_consume(model, read_behaviour(model, households),
                                                           horizon, amount, check_interrupt);
    return List::create(Named("mpc") = write_field(model, shares));
  });
}

// [[Rcpp::export]]
Rcpp::List core_panel(const Rcpp::List& type, const Rcpp::List& households, int count,
                      const std::vector<double>& times) {
  const hact::Model model = read_model(type);
  const R_xlen_t rows = static_cast<R_xlen_t>(times.size()) * count;
  Rcpp::NumericVector holdings(rows);
  Rcpp::IntegerVector state(rows);
  const hact::Field mass = read_field(model, households["mass"]);
  hact::simulate_panel(model, read_behaviour(model, households), &mass, count, times,
                       {unif_rand, norm_rand}, check_interrupt, {holdings.begin(), state.begin()});
  return List::create(Named("wealth") = holdings, Named("state") = state);
}

// Each of `spans` has a `type`, its `households` and a `length`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_path_mpc(const Rcpp::List& spans, double amount) {
  return guarded([&] {
    const hact::Model model = read_model(Rcpp::as<List>(spans[0])["type"]);
    std::vector<hact::Behaviour> by_span;
    std::vector<double> lengths;
    for (SEXP entry : spans) {
      const List span(entry);
      by_span.push_back(read_behaviour(read_model(span["type"]), span["households"]));
      lengths.push_back(span["length"]);
    }
    const hact::Field shares =
        hact::propensity_along(model, by_span, lengths, amount, check_interrupt);
    return List::create(Named("mpc") = write_field(model, shares));
  });
}

// The `wealth` and `state` of a `panel` at the end of such a span.
// [[Rcpp::export]]
Rcpp::List core_advance_panel(const Rcpp::List& span, const Rcpp::List& panel) {
  const hact::Model model = read_model(span["type"]);
  const List later = Rcpp::clone(panel);
  Rcpp::NumericVector holdings = later["wealth"];
  Rcpp::IntegerVector state = later["state"];
  hact::simulate_panel(model, read_behaviour(model, span["households"]), nullptr,
                       static_cast<int>(state.size()), {Rcpp::as<double>(span["length"])},
                       {unif_rand, norm_rand}, check_interrupt, {holdings.begin(), state.begin()});
  return later;
}
