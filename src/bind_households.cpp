#include "convert.h"
#include "core/distribution/mpc.h"
#include "core/distribution/path_mpc.h"
#include "core/distribution/two_asset_verbs.h"

using namespace bindings;
using Rcpp::List;
using Rcpp::Named;

namespace {

// Fills the columns of `panel`.
void follow(const hact::Model& model, const List& households, const hact::Field* mass, int count,
            const std::vector<double>& times, const List& panel) {
  const hact::Behaviour behaviour = read_behaviour(model, households);
  const hact::Panel columns{REAL(panel["wealth"]), INTEGER(panel["state"])};
  const hact::Chance chance{unif_rand, norm_rand};
  if (model.parts.illiquid) {
    hact::simulate_two_assets(model, behaviour, mass, count, times, chance, check_interrupt,
                              columns, REAL(panel["illiquid"]));
  } else {
    hact::simulate_panel(model, behaviour, mass, count, times, chance, check_interrupt, columns);
  }
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_mpc(const Rcpp::List& type, const Rcpp::List& households, double horizon,
                    double amount) {
  return guarded([&] {
    const hact::Model model = read_model(type);
    const hact::Behaviour behaviour = read_behaviour(model, households);
    const hact::Field shares =
        model.parts.illiquid
            ? hact::two_asset_propensity(model, {behaviour}, {horizon}, amount, check_interrupt)
            : hact::propensity_to_consume(model, behaviour, horizon, amount, check_interrupt);
    return List::create(Named("mpc") = write_field(model, shares));
  });
}

// [[Rcpp::export]]
Rcpp::List core_panel(const Rcpp::List& type, const Rcpp::List& households, int count,
                      const std::vector<double>& times) {
  const hact::Model model = read_model(type);
  const R_xlen_t rows = static_cast<R_xlen_t>(times.size()) * count;
  List panel = List::create(Named("wealth") = Rcpp::NumericVector(rows));
  if (model.parts.illiquid) panel["illiquid"] = Rcpp::NumericVector(rows);
  panel["state"] = Rcpp::IntegerVector(rows);
  const hact::Field mass = read_field(model, households["mass"]);
  follow(model, households, &mass, count, times, panel);
  return panel;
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
        (model.parts.illiquid ? hact::two_asset_propensity : hact::propensity_along)(
            model, by_span, lengths, amount, check_interrupt);
    return List::create(Named("mpc") = write_field(model, shares));
  });
}

// The `wealth` and `state` of a `panel` at the end of such a span.
// [[Rcpp::export]]
Rcpp::List core_advance_panel(const Rcpp::List& span, const Rcpp::List& panel) {
  const hact::Model model = read_model(span["type"]);
  const List later = Rcpp::clone(panel);
  follow(model, span["households"], nullptr, Rf_length(later["state"]),
         {Rcpp::as<double>(span["length"])}, later);
  return later;
}
