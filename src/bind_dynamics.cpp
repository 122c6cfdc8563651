#include <utility>

#include "convert_equations.h"
#include "core/distribution/stationary.h"
#include "core/dynamics/impulse.h"
#include "core/dynamics/standard_path.h"
#include "core/dynamics/transition.h"

using namespace bindings;
using Rcpp::List;
using Rcpp::Named;

// Here each type has its nodes, its `mass` and the terms of the steady state. A `path` has the
// `terms` that move, by type, and the dated `market` or `equations` unless prices are given.

namespace {

std::unique_ptr<hact::PathMarket> read_path(const List& path, const hact::Types& models,
                                            const hact::TimeGrid& grid) {
  hact::DatedTerms terms(grid.dates());
  for (int k = 0; k < grid.dates(); ++k)
    terms[k] = read_terms(path["terms"], hact::own_terms(models), k);
  if (path.containsElementNamed("equations"))
    return read_equation_path(path["equations"], terms, grid);
  if (!path.containsElementNamed("market")) {
    const hact::Revaluation revaluation = path.containsElementNamed("revaluation")
                                              ? read_revaluation(path["revaluation"])
                                              : hact::Revaluation{1.0, 1.0};
    return std::make_unique<hact::GivenTerms>(terms, grid, revaluation);
  }
  std::vector<hact::StandardMarket> markets;
  markets.reserve(grid.dates());
  for (int k = 0; k < grid.dates(); ++k)
    markets.push_back(read_standard_market(path["market"], models, terms[k], k));
  return std::make_unique<hact::StandardPath>(std::move(markets), grid);
}

List write_prices_of(const hact::PathMarket& market, const hact::Series& unknowns,
                     const hact::DatedMeans& means) {
  if (const auto* equations = dynamic_cast<const hact::EquationPath*>(&market)) {
    return List::create(Named("levels") = equations->levels(unknowns),
                        Named("misfits") = equations->misfits(unknowns, means));
  }
  const auto* standard = dynamic_cast<const hact::StandardPath*>(&market);
  return standard != nullptr ? write_prices(standard->quotes(unknowns, means)) : List();
}

List write_path(const hact::HouseholdPath& path, const Rcpp::IntegerVector& shown) {
  const hact::Model& model = path.model();
  List equivalent(shown.size()), choices(shown.size()), mass(shown.size()), terms(shown.size());
  for (R_xlen_t row = 0; row < shown.size(); ++row) {
    const int k = shown[row] - 1;
    equivalent[row] =
        write_field(model, [&](int i, int j) { return path.certainty_equivalent(k, i, j); });
    choices[row] = write_behaviour(model, path.behaviour[k]);
    mass[row] = write_mass(model, path.mass[k]);
    terms[row] = write_terms(path.behaviour[k].terms);
  }
  return List::create(Named("wealth") = model.wealth, Named("certainty_equivalent") = equivalent,
                      Named("choices") = choices, Named("mass") = mass, Named("terms") = terms);
}

// The columns that label `values`. R's rep() takes longer over them than the solver over the
// values.
List write_jacobians(const Rcpp::NumericVector& values, const Rcpp::CharacterVector& inputs,
                     const Rcpp::CharacterVector& outputs, const std::vector<double>& times) {
  const R_xlen_t size = values.size();
  const Rcpp::CharacterVector output(size), input(size);
  Rcpp::NumericVector time(Rcpp::no_init(size)), shock_time(Rcpp::no_init(size));
  R_xlen_t row = 0;
  for (R_xlen_t pair = 0; pair < outputs.size() * inputs.size(); ++pair) {
    SEXP output_name = outputs[pair / inputs.size()], input_name = inputs[pair % inputs.size()];
    for (const double shocked : times) {
      std::copy(times.begin(), times.end(), time.begin() + row);
      std::fill_n(shock_time.begin() + row, times.size(), shocked);
      for (std::size_t t = 0; t < times.size(); ++t, ++row) {
        SET_STRING_ELT(output, row, output_name);
        SET_STRING_ELT(input, row, input_name);
      }
    }
  }
  return List::create(Named("output") = output, Named("input") = input, Named("time") = time,
                      Named("shock_time") = shock_time, Named("value") = values);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_transition(const Rcpp::List& start, const Rcpp::List& path, const Rcpp::List& dates,
                           const Rcpp::List& control, const Rcpp::Function& progress) {
  return guarded([&] {
    const hact::TimeGrid grid(Rcpp::as<hact::Series>(dates["times"]));
    const hact::Types models = read_types(start["types"]);
    const std::unique_ptr<hact::PathMarket> market = read_path(path, models, grid);
    const hact::Transition found = hact::solve_transition(
        models, *market,
        {read_masses(start["types"], models), Rcpp::as<hact::Point>(start["unknowns"]),
         start["returns"]},
        read_control(control), [&](int iteration, double excess) { progress(iteration, excess); });
    List paths(models.size());
    for (R_xlen_t type = 0; type < paths.size(); ++type) {
      paths[type] = write_path(*found.households->paths[type], dates["shown"]);
    }
    const hact::DatedMeans means = found.households->means(hact::all_means());
    const hact::ClearedPath& cleared = found.cleared;
    return List::create(
        Named("paths") = paths, Named("means") = write_means(means),
        Named("unknowns") = cleared.unknowns,
        Named("quote") = write_prices_of(*market, cleared.unknowns, means),
        Named("excess") = cleared.excess, Named("iterations") = cleared.iterations,
        Named("tolerance") = cleared.tolerance, Named("final_unknowns") = found.final_unknowns,
        Named("final_means") = found.final_means ? write_means({*found.final_means}) : List());
  });
}

// Returns deviations of the means and unknowns, and the quotes a small step each way.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_impulse(const Rcpp::List& start, const Rcpp::List& shock,
                        const std::vector<double>& times, const Rcpp::CharacterVector& outputs) {
  return guarded([&] {
    const hact::TimeGrid grid(times);
    const hact::Types models = read_types(start["types"]);
    const hact::Population steady = read_steady_state(start["types"], models);
    const auto plus = read_path(shock["plus"], models, grid),
               minus = read_path(shock["minus"], models, grid);
    const double size = shock["size"];
    const auto steady_unknowns = Rcpp::as<hact::Point>(start["unknowns"]);
    const hact::Impulse found = hact::impulse_response(
        steady, steady_unknowns, {*plus, *minus, size}, read_means(outputs), check_interrupt);
    const auto quotes = [&, means = steady.means(hact::all_means())](const hact::PathMarket& market,
                                                                     double step) {
      return write_prices_of(market, hact::displaced(steady_unknowns, found.unknowns, step),
                             hact::displaced(means, found.means, step));
    };
    return List::create(Named("means") = write_means(found.means),
                        Named("unknowns") = found.unknowns, Named("plus") = quotes(*plus, size),
                        Named("minus") = quotes(*minus, -size));
  });
}

// Each of `inputs` has the terms, by type, a small `step` above and below the steady state's. The
// result runs by output, input, shock time and time. With `steps` in each, `times` start periods.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_jacobians(const Rcpp::List& types, const Rcpp::List& inputs,
                          const Rcpp::CharacterVector& outputs, const std::vector<double>& times,
                          int steps) {
  return guarded([&] {
    const hact::Periods periods{static_cast<int>(times.size()), times[1], steps};
    const hact::TimeGrid grid = steps > 0 ? periods.outline() : hact::TimeGrid(times);
    const hact::Types models = read_types(types);
    const hact::MeanList means = read_means(outputs);
    hact::LinearPopulation households(
        read_steady_state(types, models), means, grid,
        {steps > 0 ? hact::Periods::kTolerance : hact::kLinearTolerance}, check_interrupt);
    const R_xlen_t dates = periods.count;
    Rcpp::NumericVector values(Rcpp::no_init(dates * dates * inputs.size() * outputs.size()));
    for (R_xlen_t k = 0; k < inputs.size(); ++k) {
      const List input = inputs[k];
      const auto terms = [&](const char* side) {
        return read_terms(input[side], hact::own_terms(models));
      };
      const double weight = 0.5 / Rcpp::as<double>(input["step"]);
      const hact::TermsChange change = hact::change_between(terms("plus"), terms("minus"), weight);
      const std::vector<hact::Field> found = steps > 0
                                                 ? households.period_jacobians(change, periods)
                                                 : households.jacobians(change, means);
      for (R_xlen_t output = 0; output < outputs.size(); ++output) {
        double* out = values.begin() + (output * inputs.size() + k) * dates * dates;
        found[output].each([&](int s, int t) { out[s * dates + t] = found[output](s, t); });
      }
    }
    return write_jacobians(values, inputs.names(), outputs, times);
  });
}

// [[Rcpp::export(rng = false)]]
int core_count_unknowns(const Rcpp::List& types, const Rcpp::List& market) {
  const hact::Types models = read_types(types);
  return static_cast<int>(
      read_standard_market(market, models, hact::own_terms(models)).units().size());
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_equation_roles(const Rcpp::List& types, const Rcpp::List& system,
                               const std::vector<double>& steady_unknowns, double bond_frequency) {
  return guarded([&] {
    const hact::Types models = read_types(types);
    const auto equations = read_equations(system, {hact::own_terms(models)});
    hact::FrequencyResponse households(read_steady_state(types, models), equations->reads,
                                       hact::rate_unit(hact::own_terms(models)), check_interrupt);
    return write_roles(hact::find_roles(*equations, steady_unknowns, households, bond_frequency));
  });
}
