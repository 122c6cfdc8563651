#include <cmath>
#include <utility>

#include "bind_economy.h"
#include "core/dynamics/transition.h"

using namespace bindings;
using Rcpp::as;
using Rcpp::List;
using Rcpp::Named;

namespace {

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

// `final` has a built-in `market` as it is at the last date, a `guess` for its search, and the
// `names` of the unknowns of its form.
hact::FinalMarket read_final_market(const List& final, const hact::Types& types,
                                    const hact::TermsByType& own) {
  const auto market =
      std::make_shared<hact::StandardMarket>(read_standard_market(final["market"], types, own));
  auto guess = as<hact::Point>(final["guess"]);
  guess.resize(market->units().size());
  const auto names = as<std::vector<std::string>>(final["names"]);
  return {market, guess, [market, names](const hact::Point& unknowns, const hact::Means& means) {
            const List prices = write_prices({market->quote(unknowns, means)});
            hact::Point all;
            for (const std::string& name : names) all.push_back(prices[name]);
            return all;
          }};
}

hact::TransitionProblem read_problem(const List& problem, const hact::Economy& start) {
  hact::TransitionProblem result{hact::TimeGrid(as<hact::Series>(problem["times"])),
                                 read_paths(problem["parameters"]),
                                 {},
                                 read_masses(problem["types"], start.households.types()),
                                 {},
                                 problem["returns"],
                                 read_roughness(problem),
                                 as<hact::Series>(problem["known"]),
                                 problem["stretch"]};
  for (int k = 0; k < result.grid.dates(); ++k)
    result.own.push_back(read_terms(problem["terms"], start.terms, k));
  const Rcpp::NumericVector stocks = problem["stocks"];
  result.stocks.of_households[hact::kAssets] = stocks[0];
  result.stocks.of_households[hact::kIlliquid] = stocks[1];
  const Rcpp::NumericVector states = problem["states"];
  for (int variable = 0; variable < states.size(); ++variable) {
    if (!std::isnan(states[variable])) result.stocks.of_states[variable] = states[variable];
  }
  if (const List final = problem["final"]; final.size() > 0) {
    result.final_market = [final](const hact::Types& types, const hact::TermsByType& own) {
      return read_final_market(final, types, own);
    };
  }
  // R decides what a verdict on the final steady state leads to.
  if (SEXP judge = problem["judge"]; judge != R_NilValue) {
    result.check_final = [call = Rcpp::Function(judge),
                          frequency =
                              as<double>(problem["bond_frequency"])](const hact::Economy& last) {
      const hact::Determinacy found = last.determinacy(*last.market, frequency);
      call(List::create(Named("winding_number") = found.winding_number,
                        Named("is_marginal") = found.is_marginal));
    };
  }
  return result;
}

}  // namespace

// For `problem`, see R/path_transition_problem.R.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_transition(SEXP handle, const Rcpp::List& problem, const Rcpp::List& control,
                           const Rcpp::Function& progress) {
  return guarded([&] {
    const hact::Economy& start = EconomyHandle(handle)->economy;
    // Households' paths refer to its dates.
    const hact::TransitionProblem given = read_problem(problem, start);
    const hact::Transition found =
        hact::solve_transition(start, given, read_control(control),
                               [&](int iteration, double excess) { progress(iteration, excess); });
    List paths(start.households.size());
    for (R_xlen_t type = 0; type < paths.size(); ++type)
      paths[type] = write_path(*found.households->paths[type], problem["shown"]);
    const hact::ClearedPath& cleared = found.cleared;
    return List::create(
        Named("paths") = paths, Named("means") = write_means(found.means),
        Named("unknowns") = write_unknowns(*start.market, found.variables),
        Named("solution") = cleared.unknowns,
        Named("revaluation") = hact::Series(found.revaluation.begin(), found.revaluation.end()),
        Named("misses") = found.misses, Named("iterations") = cleared.iterations,
        Named("excess") = cleared.excess, Named("tolerance") = cleared.tolerance,
        Named("asset_scale") = start.households.asset_scale(start.market->values.means),
        Named("final_unknowns") = found.last ? found.last->unknowns : hact::Series(),
        Named("final_means") = found.last ? write_means({found.last->means}) : List());
  });
}
