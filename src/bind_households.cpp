// Propensities, panels and gains, for every kind of household.

#include "convert_cohorts.h"
#include "core/distribution/cohort_verbs.h"
#include "core/distribution/consumption_gain.h"
#include "core/distribution/mpc.h"
#include "core/distribution/two_asset_verbs.h"

using namespace bindings;
using Rcpp::List;
using Rcpp::Named;

namespace {

// Fills the columns of `panel`. With no `mass`, which is by age in a life cycle, households start
// from those columns.
void follow(const hact::Model& model, const List& households, const std::vector<hact::Field>& mass,
            int count, const std::vector<double>& times, const List& panel) {
  const hact::Panel columns{REAL(panel["wealth"]), INTEGER(panel["state"])};
  const hact::Chance chance{unif_rand, norm_rand};
  const hact::Field* first = mass.empty() ? nullptr : mass.data();
  if (model.parts.life) {
    hact::simulate_lives(model, read_behaviour_by_age(model, households), mass, count, times,
                         chance, check_interrupt, columns, REAL(panel["age"]));
  } else if (model.parts.illiquid) {
    hact::simulate_two_assets(model, read_behaviour(model, households), first, count, times, chance,
                              check_interrupt, columns, REAL(panel["illiquid"]));
  } else {
    hact::simulate_panel(model, read_behaviour(model, households), first, count, times, chance,
                         check_interrupt, columns);
  }
}

List ageless_mpc(const hact::Model& model, const std::vector<hact::Behaviour>& by_span,
                 const std::vector<double>& lengths, double amount) {
  const hact::Field shares =
      (model.parts.illiquid ? hact::two_asset_propensity : hact::propensity_along)(
          model, by_span, lengths, amount, check_interrupt);
  return List::create(Named("mpc") = write_field(model, shares));
}

int cohorts_of(const hact::Model& model) { return model.parts.life ? model.parts.life->size() : 1; }

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_mpc(const Rcpp::List& type, const Rcpp::List& households, double horizon,
                    double amount) {
  return guarded([&] {
    const hact::Model model = read_model(type);
    if (!model.parts.life)
      return ageless_mpc(model, {read_behaviour(model, households)}, {horizon}, amount);
    const std::vector<hact::Behaviour> by_age = read_behaviour_by_age(model, households);
    Rcpp::NumericVector shares(R_xlen_t{cohorts_of(model)} * model.nodes() * model.states());
    double* out = shares.begin();
    hact::Field own;
    for (int k = 0; k < cohorts_of(model); ++k) {
      // The two ages of a jump have the same future.
      if (!model.parts.life->grid.follows_jump(k))
        own = hact::propensity_at_age(model, by_age, k, horizon, amount, check_interrupt);
      model.each([&](int i, int j) { *out++ = own(i, j); });
    }
    return List::create(Named("mpc") = shares);
  });
}

// A panel with the columns `keys` and `state`.
// [[Rcpp::export]]
Rcpp::List core_panel(const Rcpp::List& type, const Rcpp::List& households,
                      const std::vector<std::string>& keys, int count,
                      const std::vector<double>& times) {
  const hact::Model model = read_model(type);
  const R_xlen_t rows = static_cast<R_xlen_t>(times.size()) * count;
  List panel;
  for (const std::string& key : keys) panel[key] = Rcpp::NumericVector(rows);
  panel["state"] = Rcpp::IntegerVector(rows);
  std::vector<hact::Field> mass(cohorts_of(model));
  for (int k = 0; k < cohorts_of(model); ++k) mass[k] = read_field(model, households["mass"], k);
  follow(model, households, mass, count, times, panel);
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
    return ageless_mpc(model, by_span, lengths, amount);
  });
}

// Each of `stages` has a `type`, its `households` and a `time`. A life cycle is one, with all ages.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_consumption_gain(const Rcpp::List& stages, double log_factor) {
  return guarded([&] {
    const hact::Model model = read_model(Rcpp::as<List>(stages[0])["type"]);
    std::vector<hact::Stage> all;
    for (SEXP entry : stages) {
      const List stage(entry), households = stage["households"];
      R_xlen_t age = 0;
      for (hact::Behaviour& behaviour :
           model.parts.life ? read_behaviour_by_age(model, households)
                            : std::vector{read_behaviour(read_model(stage["type"]), households)}) {
        hact::Field& level = behaviour.log_equivalent;
        level = read_field(model, households["certainty_equivalent"], age++);
        level.each([&](int i, int row) { level(i, row) = std::log(level(i, row)); });
        const double time = Rcpp::as<double>(stage["time"]) + behaviour.terms.age;
        all.push_back({time, std::move(behaviour)});
      }
    }
    const hact::Field gain = hact::gain_from_consumption(model, all, log_factor, check_interrupt);
    return List::create(Named("gain") = write_field(model, gain));
  });
}

// The `wealth` and `state` of a `panel` at the end of such a span.
// [[Rcpp::export]]
Rcpp::List core_advance_panel(const Rcpp::List& span, const Rcpp::List& panel) {
  const hact::Model model = read_model(span["type"]);
  const List later = Rcpp::clone(panel);
  follow(model, span["households"], {}, Rf_length(later["state"]),
         {Rcpp::as<double>(span["length"])}, later);
  return later;
}
