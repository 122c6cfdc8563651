#include "convert_equilibrium.h"

#include <chrono>

#include "convert_cohorts.h"
#include "core/equilibrium/equation_market.h"

namespace bindings {

using Rcpp::List;
using Rcpp::Named;

List write_economy(hact::Population& population, const hact::Market& market,
                   const hact::Point& unknowns, const hact::Control& control) {
  const hact::Means means = population.means(hact::all_means(population[0].model()));
  List households(control.means_only ? 0 : population.size()), distributions(households.size());
  for (int type = 0; type < households.size(); ++type) {
    if (const auto* cohorts = dynamic_cast<const hact::Cohorts*>(&population[type])) {
      distributions[type] = write_cohort_distribution(*cohorts);
      households[type] = write_cohorts(*cohorts);
      continue;
    }
    if (const auto* plane = dynamic_cast<const hact::TwoAssets*>(&population[type])) {
      distributions[type] = write_distribution(plane->model(), plane->behaviour,
                                               plane->motion.is_first_order(), plane->mass);
      households[type] = write_two_asset_household(*plane);
      continue;
    }
    auto& group = static_cast<hact::Dynasties&>(population[type]);
    distributions[type] = write_distribution(group.model(), group.behaviour,
                                             group.motion.uses_two_points, group.mass);
    households[type] = write_household(group.household, control);
  }
  const auto* standard = dynamic_cast<const hact::StandardMarket*>(&market);
  const auto* equations = dynamic_cast<const hact::EquationMarket*>(&market);
  return List::create(
      Named("handle") = R_NilValue, Named("households") = households,
      Named("distributions") = distributions,
      Named("unknowns") = equations != nullptr ? equations->complete(unknowns, means) : unknowns,
      Named("excess") = 0.0, Named("trials") = 0, Named("means") = write_means({means}),
      Named("all_means") = hact::Series(means.begin(), means.end()),
      Named("prices") =
          standard != nullptr ? write_prices({standard->quote(unknowns, means)}) : List());
}

List write_equilibrium(hact::Equilibrium& found, const hact::Market& market,
                       const hact::Control& control) {
  List result = write_economy(found.population, market, found.lead.unknowns, control);
  result["excess"] = found.excess;
  result["trials"] = found.trials;
  result["slope"] = found.lead.slope;
  return result;
}

void write_rival(const hact::Equilibrium& found, const hact::Market& market,
                 const hact::Control& control, List& result) {
  if (const std::optional<double> r = hact::lower_root(found, market, control))
    result["rival"] = Rcpp::NumericVector::create(Named("r") = *r);
}

void show_progress() {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kInterval(100);  // As often as a status is redrawn
  static Clock::time_point last;
  check_interrupt();
  if (Clock::now() - last < kInterval) return;
  last = Clock::now();
  const Rcpp::Function report("report_progress", Rcpp::Environment::namespace_env("hact"));
  report();
}

hact::Control read_watched_control(const List& control) {
  hact::Control result = read_control(control);
  result.poll = show_progress;
  return result;
}

}  // namespace bindings
