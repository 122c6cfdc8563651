#include "convert_cohorts.h"
#include "convert_equilibrium.h"
#include "core/distribution/automatic_grid.h"
#include "core/distribution/stationary.h"
#include "core/equilibrium/curves.h"
#include "core/equilibrium/equation_market.h"
#include "core/equilibrium/equilibrium.h"
#include "core/equilibrium/feasible_rates.h"
#include "core/equilibrium/system_search.h"
#include "core/hjb/barriers.h"
#include "core/hjb/howard.h"
#include "core/hjb/solve.h"

using namespace bindings;
using Rcpp::List;
using Rcpp::Named;

namespace {

// A Jacobian that was learnt on the way from a distant guess can hide that it is singular.
hact::Lead measured_afresh(const hact::Equilibrium& found, const hact::Market& market,
                           const hact::Control& how) {
  hact::Supply supply(found.population.types(), market);
  supply.population.start_from(found.population);
  hact::Lead lead = found.lead;
  return hact::SystemSearch(supply, how).measure_at(lead, -1.0) ? lead : found.lead;
}

}  // namespace

// Where there is one `type` and no market, its terms include the prices.

// [[Rcpp::export(rng = false)]]
Rcpp::List core_hjb(const Rcpp::List& type, const Rcpp::List& control) {
  return guarded([&] {
    const hact::Model model = read_model(type);
    const hact::Control how = read_watched_control(control);
    if (how.method != hact::Method::kAuto) {
      hact::require_paper_preferences(model, how.method);
      hact::require_paper_terms(model, model.own);
    }
    if (model.parts.life) {
      hact::Cohorts cohorts(hact::with_own_limit(model, model.own, how));
      cohorts.choose(model.own, how);
      return write_cohorts(cohorts);
    }
    if (model.parts.illiquid) {
      hact::TwoAssets group(hact::on_own_grid(model, model.own, how));
      group.choose(model.own, how);
      return write_two_asset_household(group);
    }
    hact::Household household = hact::solve_on_own_grid(model, model.own, how);
    return write_household(household, how);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_extended_hjb(const Rcpp::List& type, double upper, const Rcpp::List& control) {
  return guarded([&] {
    const hact::Control how = read_watched_control(control);
    const hact::Model model = read_model(type);
    hact::Household household =
        hact::solve_from_scratch(model.on(hact::extend_nodes(model.wealth, upper)), model.own, how);
    return write_household(household, how);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_barriers(const Rcpp::List& type) {
  const hact::Model model = read_model(type);
  const auto barrier = [&](auto at) {
    return write_field(model, [&](int i, int) { return at(model, model.own, model.wealth[i]); });
  };
  return List::create(Named("lower") = barrier(hact::lower_barrier),
                      Named("upper") = barrier(hact::upper_barrier));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_fpk(const Rcpp::List& type, const Rcpp::List& columns) {
  return guarded([&] {
    const hact::Model model = read_model(type);
    if (model.parts.life) {
      hact::Cohorts cohorts(model);
      cohorts.behaviour = read_behaviour_by_age(model, columns);
      cohorts.follow_from_birth(show_progress);
      return write_cohort_distribution(cohorts);
    }
    const hact::Behaviour behaviour = read_behaviour(model, columns);
    if (model.parts.illiquid) {
      hact::TwoAssetMotion motion(model);
      hact::Field mass;
      motion.settle(behaviour, hact::Control().tol_value, show_progress, mass);
      motion.verify(behaviour, mass, hact::TwoAssets::kBalance);
      return write_distribution(model, behaviour, motion.is_first_order(), mass);
    }
    hact::Motion motion(model);
    hact::Field mass = model.field();
    hact::stationary_mass(model, behaviour, motion, mass);
    hact::verify_balance(motion, mass);
    return write_distribution(model, behaviour, motion.uses_two_points, mass);
  });
}

// `nearby` is NULL; or the `handle` of an earlier call for a similar economy, which this one uses
// up; or the `unknowns` and `slope` of this economy on other grids. A handle is returned only if
// `keep`. Without `with_households`, only the aggregates are written.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_equilibrium(const Rcpp::List& types, const Rcpp::List& market,
                            const Rcpp::List& control, SEXP nearby, bool keep,
                            bool with_households) {
  return guarded([&] {
    const hact::Types models = read_types(types);
    hact::Control how = read_watched_control(control);
    how.means_only = !with_households;
    const std::unique_ptr<hact::Market> prices = read_market(market, models);
    std::unique_ptr<hact::Equilibrium> start;
    std::optional<hact::Lead> known;
    if (TYPEOF(nearby) == VECSXP) {
      const List root(nearby);
      known = hact::Lead{Rcpp::as<hact::Point>(root["unknowns"]), Rcpp::as<double>(root["slope"])};
      known->keeps_branch = true;
    } else if (nearby != R_NilValue) {
      start.reset(static_cast<hact::Equilibrium*>(R_ExternalPtrAddr(nearby)));
      R_ClearExternalPtr(nearby);
      if (start) known = start->lead;
    }
    hact::Equilibrium found =
        hact::solve_equilibrium(models, *prices, how, known, start ? &start->population : nullptr);
    List result = write_equilibrium(found, *prices, how);
    if (const auto* equations = dynamic_cast<const hact::EquationMarket*>(prices.get())) {
      result["jacobian"] = write_square(equations->in_typical_sizes(
          Rcpp::as<bool>(market["is_near"]) ? found.lead
                                            : measured_afresh(found, *equations, how)));
    }
    if (!keep) write_rival(found, *prices, how, result);
    if (keep)
      result["handle"] = Rcpp::XPtr<hact::Equilibrium>(new hact::Equilibrium(std::move(found)));
    return result;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_feasible_rates(const Rcpp::List& types, const Rcpp::List& market) {
  return guarded([&] {
    const hact::Types models = read_types(types);
    const std::vector<hact::Interval> ranges =
        hact::feasible_rates(models, *read_market(market, models));
    return List::create(Named("low") = ranges.back().low, Named("high") = ranges.front().high);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_curves(const Rcpp::List& types, const Rcpp::List& market,
                       const std::vector<double>& rates, const std::vector<double>& equilibrium,
                       const Rcpp::List& control) {
  return guarded([&] {
    const hact::Types models = read_types(types);
    std::vector<double> r, assets, excess, top_mass;
    for (const hact::CurvePoint& point :
         hact::trace_curves(models, *read_market(market, models), rates, equilibrium,
                            read_watched_control(control))) {
      r.push_back(point.r);
      assets.push_back(point.assets);
      excess.push_back(point.excess);
      top_mass.push_back(point.top_mass);
    }
    return List::create(Named("r") = r, Named("assets") = assets, Named("excess") = excess,
                        Named("top_mass") = top_mass);
  });
}
