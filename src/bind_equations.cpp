// A market's equations in a steady state, apart from the search for it.

#include "convert_equations.h"
#include "core/distribution/automatic_grid.h"
#include "core/equilibrium/equation_market.h"
#include "core/equilibrium/system_search.h"

using namespace bindings;
using Rcpp::List;
using Rcpp::Named;

// [[Rcpp::export(rng = false)]]
Rcpp::List core_mean_names() {
  return List::create(
      Named("named") = Rcpp::CharacterVector(hact::kMeanNames.begin(), hact::kMeanNames.end()),
      Named("most_own") = hact::kMostOwnMeans);
}

// One node of a graph at `count` points, with a vector for each input.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_evaluate(const Rcpp::List& graph, int node, const Rcpp::List& inputs,
                                  int count) {
  return hact::Program(read_graph(graph), {node - 1})
      .evaluate(Rcpp::as<hact::Table>(inputs), count)[0];
}

// The residual of each equation at the form's values, the size of its terms, and the derivatives
// of the residuals in the unknowns, by column.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_residuals(const Rcpp::List& form, double discount) {
  const hact::MarketForm market = read_form(form);
  const hact::MarketValues values = read_values(form);
  const hact::Equations equations(market, values, nullptr);
  // Sizes count the derivatives too, which are all that fixes the scale of a level that drifts.
  const hact::Equations in_time(market, values, values,
                                std::vector<bool>(values.parameters.size()));
  hact::Scales scales(in_time, in_time.centre, discount);
  scales.define(in_time, in_time.centre);
  hact::Series sizes =
      in_time.written.term_sizes(hact::Equations::at_rest(in_time.centre), scales.of_inputs());
  sizes.resize(equations.written.size());
  const hact::Table point = hact::Equations::at_rest(equations.centre);
  hact::Series residuals;
  for (const hact::Series& row : equations.written.evaluate(point, 1)) residuals.push_back(row[0]);
  Rcpp::NumericMatrix jacobian(equations.written.size(), equations.written.size());
  for (const hact::Partial& partial : equations.written.differentiate(point, 1)) {
    const int variable = hact::variable_of(partial.input);
    if (variable < jacobian.ncol()) jacobian(partial.output, variable) = partial.values[0];
  }
  return List::create(Named("residuals") = residuals, Named("jacobian") = jacobian,
                      Named("sizes") = sizes);
}

// What a search works on: the places of the `unknowns` and `equations` that remain, and the `sizes`
// that its excess is relative to, and which of them `reads_means`. With `check`, also any equations
// that are `repeated`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_outline(const Rcpp::List& form, double discount, bool check) {
  hact::Terms terms;
  terms.rho = discount;
  const hact::EquationMarket market(read_form(form), read_values(form), {terms});
  std::vector<bool> reads_means(market.equations.size());
  for (int row = 0; row < market.equations.size(); ++row)
    reads_means[row] = market.reads_means(row);
  return List::create(
      Named("reads_means") = reads_means,
      Named("unknowns") = write_places(market.equations.unknowns),
      Named("equations") = write_places(market.equations.rows), Named("sizes") = market.sizes,
      Named("repeated") = write_places(check ? market.repeated_equations() : std::vector<int>()));
}

// Households' `means` at the form's values, and there the `jacobian` of the equations that remain,
// with households' response and in typical sizes. It is empty where an equation is not finite.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_steady_jacobian(const Rcpp::List& types, const Rcpp::List& form) {
  return guarded([&] {
    hact::Types models = read_types(types);
    const hact::EquationMarket market(read_form(form), read_values(form), hact::own_terms(models));
    hact::Control control;
    control.poll = check_interrupt;
    hact::Lead below{market.own_guesses()[0]}, above = below;
    const hact::TermsByType terms = market.terms(below.unknowns);
    for (std::size_t type = 0; type < models.size(); ++type)
      models[type] = hact::on_own_grid(models[type], terms[type], control);
    hact::Supply supply(models, market);
    supply.excess_at(below.unknowns, control);
    const hact::Means means = supply.population.means(hact::all_means(models[0]));
    hact::SystemSearch search(supply, control);
    hact::Square jacobian;
    if (search.measure_at(below, -1.0) && search.measure_at(above, 1.0)) {
      for (std::size_t k = 0; k < below.slopes.entries.size(); ++k)
        below.slopes.entries[k] = 0.5 * (below.slopes.entries[k] + above.slopes.entries[k]);
      jacobian = market.in_typical_sizes(below);
    }
    return List::create(Named("means") = hact::Series(means.begin(), means.end()),
                        Named("jacobian") = write_square(jacobian));
  });
}
