#pragma once

#include <deque>

#include "convert_equations.h"
#include "core/dynamics/linear_economy.h"

namespace bindings {

// What R holds between calls about one economy; see R/path_economy.R.
struct EconomyState {
  struct Linear {
    hact::Series times;
    double tolerance;
    std::unique_ptr<hact::LinearEconomy> economy;
    bool is_factored;
  };

  EconomyState(hact::Population steady, const Rcpp::List& form)
      : economy(std::move(steady), read_form(form), read_values(form),
                Rcpp::as<std::vector<bool>>(form["moves"]), check_interrupt) {}

  hact::Economy economy;
  std::deque<Linear> linear;  // For aggregate risk, the latest first
};

using EconomyHandle = Rcpp::XPtr<EconomyState>;

// By parameter, with nothing for those that stand still.
inline hact::Table read_paths(const Rcpp::List& paths) {
  hact::Table table;
  for (SEXP path : paths)
    table.push_back(path == R_NilValue ? hact::Series() : Rcpp::as<hact::Series>(path));
  return table;
}

inline hact::Roughness read_roughness(const Rcpp::List& problem) { return {problem["bends"]}; }

// The paths of the unknowns of a market's form.
inline Rcpp::List write_unknowns(const hact::DynamicMarket& market, const hact::Table& variables) {
  Rcpp::List columns(market.form.unknowns());
  for (int u = 0; u < columns.size(); ++u) columns[u] = variables[hact::level_of(u)];
  return columns;
}

}  // namespace bindings
