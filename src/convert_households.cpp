#include <cmath>

#include "convert.h"
#include "core/distribution/stationary.h"
#include "core/distribution/two_asset_mass.h"
#include "core/hjb/error_bound.h"
#include "core/model/tail.h"

namespace bindings {
namespace {

using Rcpp::List;
using Rcpp::Named;

double risky_gain(const hact::Behaviour& behaviour, int i, int j) {
  return behaviour.risky.nodes() > 0 ? behaviour.terms.net_premium() * behaviour.risky(i, j) : 0.0;
}

}  // namespace

hact::Field read_field(const hact::Model& model, const Rcpp::NumericVector& column,
                       R_xlen_t block) {
  hact::Field field = model.field();
  const R_xlen_t rows = static_cast<R_xlen_t>(model.nodes()) * model.rows();
  if (column.size() != rows * (model.parts.life ? model.parts.life->size() : 1)) {
    Rcpp::stop("A column does not fit its grid.");
  }
  const double* in = column.begin() + block * rows;
  model.each([&](int i, int j) { field(i, j) = *in++; });
  return field;
}

List write_behaviour(const hact::Model& model, const hact::Behaviour& behaviour) {
  const auto saving = [&](int i, int j) {
    return behaviour.drift(i, j) + behaviour.terms.limit_speed + risky_gain(behaviour, i, j);
  };
  List columns = List::create(Named("consumption") = write_field(model, behaviour.consumption),
                              Named("saving") = write_field(model, saving));
  if (behaviour.hours.nodes() > 0) columns["hours"] = write_field(model, behaviour.hours);
  if (behaviour.other_income.nodes() > 0)
    columns["other_income"] = write_field(model, behaviour.other_income);
  if (behaviour.risky.nodes() > 0) columns["risky"] = write_field(model, behaviour.risky);
  if (model.parts.illiquid) {
    columns["deposit"] = write_field(model, behaviour.deposit);
    columns["adjustment_cost"] = write_field(model, behaviour.adjustment_cost);
  }
  return columns;
}

hact::Behaviour read_behaviour(const hact::Model& model, const List& columns,
                               const hact::Terms& terms, R_xlen_t block) {
  const auto table = [&](const char* name) { return read_field(model, columns[name], block); };
  hact::Behaviour behaviour;
  behaviour.terms = terms;
  behaviour.drift = table("saving");
  behaviour.consumption = table("consumption");
  if (model.parts.other_income) behaviour.other_income = table("other_income");
  if (model.parts.risky) behaviour.risky = table("risky");
  model.each([&](int i, int j) {
    // Nodes move with the borrowing limit, so the drift counts from its speed.
    const double drift = behaviour.drift(i, j) - risky_gain(behaviour, i, j) - terms.limit_speed;
    behaviour.drift(i, j) = std::abs(drift) > 1e-12 * std::abs(terms.limit_speed) ? drift : 0.0;
  });
  if (model.parts.hours != hact::Hours::kFixed) {
    behaviour.earnings = behaviour.hours = table("hours");
    model.each([&](int i, int row) {
      behaviour.earnings(i, row) =
          terms.pay(terms.income->levels[row / model.layers()] * behaviour.hours(i, row));
    });
  }
  if (!model.parts.illiquid) return behaviour;
  behaviour.deposit = table("deposit");
  behaviour.adjustment_cost = table("adjustment_cost");
  behaviour.illiquid_drift = hact::outcome_table(model, behaviour, hact::kEarnings);
  model.each([&](int i, int row) {
    double& drift = behaviour.illiquid_drift(i, row);
    const double own = model.illiquid_return(terms) * model.illiquid[row % model.layers()] +
                       terms.contribution * drift;
    drift = own + behaviour.deposit(i, row);
    if (std::abs(drift) < 1e-14 * std::abs(own)) drift = 0.0;
  });
  return behaviour;
}

List write_household(hact::Household& household, const hact::Control& control) {
  const hact::Scheme& scheme = household.scheme;
  const hact::Model& model = scheme.model;
  const auto write_value = [&, power = model.preferences.risk_power()](const hact::Field& logs) {
    return write_field(model, [&](int i, int j) {
      return power == 0.0 ? logs(i, j) : std::exp(power * logs(i, j)) / power;
    });
  };

  Rcpp::IntegerVector state(Rcpp::no_init(static_cast<R_xlen_t>(model.nodes()) * model.states()));
  int* out = state.begin();
  model.each([&](int, int j) { *out++ = j + 1; });
  const auto income = [&](int i, int j) { return scheme.earnings(i, j) + scheme.terms.transfer; };
  const auto equivalent = [&](int i, int j) { return household.value.certainty_equivalent(i, j); };
  const List columns = List::create(
      Named("wealth") = write_field(model, [&](int i, int) { return model.wealth[i]; }),
      Named("state") = state, Named("income") = write_field(model, income),
      Named("value") = write_value(household.value.level),
      Named("certainty_equivalent") = write_field(model, equivalent));
  const List choices = [&] {
    hact::Behaviour behaviour;
    behaviour.record(scheme);
    return write_behaviour(model, behaviour);
  }();

  const hact::Tail tail(model, scheme.terms);
  const hact::Accuracy accuracy = hact::certify(household, control);
  List iterates(household.iterates.size());
  for (R_xlen_t k = 0; k < iterates.size(); ++k) iterates[k] = write_value(household.iterates[k]);
  return List::create(
      Named("columns") = columns, Named("choices") = choices,
      Named("terms") = write_terms(scheme.terms),
      Named("accuracy") =
          Rcpp::NumericVector::create(household.iterations, accuracy.residual,
                                      accuracy.error_bound.value_or(NA_REAL), accuracy.misfit),
      Named("upper") = model.wealth.back(), Named("iterates") = iterates,
      Named("knee") = model.grid.knee.value_or(NA_REAL), Named("tail_exponent") = tail.exponent());
}

Rcpp::NumericVector write_mass(const hact::Model& model, const hact::Field& weights) {
  return write_field(model, model.parts.illiquid ? hact::reported_two_asset_mass(model, weights)
                                                 : hact::reported_mass(model.wealth, weights));
}

List write_distribution(const hact::Model& model, const hact::Behaviour& behaviour, bool two_points,
                        const hact::Field& weights) {
  List result = List::create(
      Named("means") = write_means({hact::average(model, behaviour, weights, hact::all_means())}),
      Named("mass") = R_NilValue, Named("weights") = R_NilValue, Named("two_points") = two_points);
  if (model.order == 1) {
    result["mass"] = write_field(model, weights);
  } else {
    result["mass"] = write_mass(model, weights);
    result["weights"] = write_field(model, weights);
  }
  return result;
}

std::vector<hact::Field> read_masses(const List& types, const hact::Types& models) {
  std::vector<hact::Field> masses;
  for (R_xlen_t type = 0; type < types.size(); ++type) {
    masses.push_back(read_field(models[type], Rcpp::as<List>(types[type])["mass"]));
  }
  return masses;
}

// The value is solved again, to its full precision.
hact::Population read_steady_state(const List& types, const hact::Types& models) {
  hact::Control control;
  control.poll = check_interrupt;
  hact::Population population(models);
  std::vector<hact::Field> masses = read_masses(types, models);
  for (int type = 0; type < population.size(); ++type) {
    const List own = types[type];
    hact::Field level = read_field(models[type], own["certainty_equivalent"]);
    bool is_finite = true;
    level.each(
        [&](int i, int j) { is_finite &= std::isfinite(level(i, j) = std::log(level(i, j))); });
    if (is_finite) static_cast<hact::AgelessGroup&>(population[type]).start_at(level, masses[type]);
  }
  population.solve(hact::own_terms(models), control);
  for (int type = 0; type < population.size(); ++type) {
    static_cast<hact::AgelessGroup&>(population[type]).mass = std::move(masses[type]);
  }
  return population;
}

hact::MeanList read_means(const Rcpp::CharacterVector& names) {
  hact::MeanList means;
  for (const auto& name : names) {
    const auto place =
        std::find(hact::kMeanNames.begin(), hact::kMeanNames.end(), std::string(name));
    const int own = place == hact::kMeanNames.end() ? std::stoi(std::string(name)) - 1 : 0;
    means.push_back(static_cast<hact::Mean>(place - hact::kMeanNames.begin() + own));
  }
  return means;
}

List write_means(const std::vector<hact::Means>& by_date) {
  List columns(hact::kMeanNames.size());
  for (int mean = 0; mean < hact::kMeanCount; ++mean) {
    add_column(columns, mean, by_date, [&](const hact::Means& at) { return at[mean]; });
  }
  columns.attr("names") = Rcpp::CharacterVector(hact::kMeanNames.begin(), hact::kMeanNames.end());
  return columns;
}

}  // namespace bindings
