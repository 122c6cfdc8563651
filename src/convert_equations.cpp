#include "convert_equations.h"

#include <utility>

namespace bindings {
namespace {

using Rcpp::as;
using Rcpp::List;

// An R error unwinds through the core untouched.
class CallbackEquations final : public hact::Equations {
 public:
  CallbackEquations(const List& system, hact::DatedTerms own)
      : own_(std::move(own)),
        terms_(as<Rcpp::Function>(system["terms"])),
        residuals_(as<Rcpp::Function>(system["residuals"])),
        revaluation_(as<Rcpp::Function>(system["revaluation"])) {
    units = as<hact::Point>(system["units"]);
    reads = read_means(system["reads"]);
    is_state = as<std::vector<bool>>(system["is_state"]);
    for (SEXP guess : as<List>(system["guesses"])) guesses.push_back(as<hact::Point>(guess));
  }

  hact::DatedTerms terms(const hact::Series& levels) const override {
    const List faced = terms_(by_unknown(levels));
    hact::DatedTerms result(own_.size());
    for (std::size_t k = 0; k < own_.size(); ++k)
      result[k] = read_terms(faced, own_[k], static_cast<R_xlen_t>(k));
    return result;
  }

  hact::Series residuals(const hact::Situation& at) const override {
    List means(reads.size());
    for (int m = 0; m < means.size(); ++m) {
      add_column(means, m, at.households, [&](const hact::Means& x) { return x[reads[m]]; });
    }
    return as<hact::Series>(residuals_(by_unknown(at.levels), by_unknown(at.derivatives), means));
  }

  hact::Revaluation revaluation(const hact::Point& levels) const override {
    return read_revaluation(revaluation_(by_unknown(levels)));
  }

 private:
  List by_unknown(const hact::Series& by_date) const {
    const auto dates = static_cast<R_xlen_t>(by_date.size()) / size();
    List columns(size());
    for (int u = 0; u < size(); ++u) {
      SET_VECTOR_ELT(columns, u, Rf_allocVector(REALSXP, dates));
      double* column = REAL(VECTOR_ELT(columns, u));
      for (R_xlen_t k = 0; k < dates; ++k) column[k] = by_date[k * size() + u];
    }
    return columns;
  }

  hact::DatedTerms own_;
  Rcpp::Function terms_;
  Rcpp::Function residuals_;
  Rcpp::Function revaluation_;
};

}  // namespace

std::unique_ptr<hact::Equations> read_equations(const List& system, hact::DatedTerms own) {
  return std::make_unique<CallbackEquations>(system, std::move(own));
}

std::unique_ptr<hact::PathMarket> read_equation_path(const List& path, const hact::DatedTerms& own,
                                                     const hact::TimeGrid& grid) {
  const List roles = path["roles"], start = path["start"];
  return std::make_unique<hact::EquationPath>(
      read_equations(path["dated"], own), read_equations(path["last"], {own.back()}),
      hact::EquationRoles{
          as<hact::Point>(roles["level_sizes"]), as<hact::Point>(roles["derivative_sizes"]),
          as<std::vector<bool>>(roles["binds_stocks"]), as<int>(roles["bond_market"]) - 1,
          as<int>(roles["goods_market"]) - 1, roles["drift"]},
      hact::EquationStart{as<hact::Point>(start["unknowns"]), start["assets"], start["asset_scale"],
                          as<hact::Point>(start["forgiven"]), start["bends"]},
      grid);
}

// Equations count from 1, so that 0 is none.
List write_roles(const hact::EquationRoles& roles) {
  using Rcpp::Named;
  return List::create(
      Named("level_sizes") = roles.level_sizes, Named("derivative_sizes") = roles.derivative_sizes,
      Named("binds_stocks") = roles.binds_stocks, Named("bond_market") = roles.bond_market + 1,
      Named("goods_market") = roles.goods_market + 1, Named("drift") = roles.drift,
      Named("spare_paths") = roles.spare_paths, Named("cycle_growth") = roles.cycle.real(),
      Named("cycle_frequency") = roles.cycle.imag());
}

}  // namespace bindings
