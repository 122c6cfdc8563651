#include "core/dynamics/impulse.h"

#include <algorithm>
#include <cmath>

#include "core/math/row_solver.h"

namespace hact {
namespace {

// Those of the steady state, to second order in the shock.
MarketSlopes mean_slopes(const Shock& shock, const Series& unknowns, const DatedMeans& means) {
  MarketSlopes slopes = shock.plus.slopes(unknowns, means);
  const MarketSlopes others = shock.minus.slopes(unknowns, means);
  for (const auto part : {&MarketSlopes::by_unknown, &MarketSlopes::by_mean}) {
    (slopes.*part).insert((slopes.*part).end(), (others.*part).begin(), (others.*part).end());
    for (Slope& slope : slopes.*part) slope.value *= 0.5;
  }
  return slopes;
}

// The changes of households' means when the unknowns deviate by `deviations`.
DatedMeans respond(LinearPopulation& households, const Shock& shock, const Point& steady_unknowns,
                   const Series& deviations) {
  const Series high = displaced(steady_unknowns, deviations, shock.size);
  const Series low = displaced(steady_unknowns, deviations, -shock.size);
  const DatedTerms plus = shock.plus.terms(high), minus = shock.minus.terms(low);
  const double weight = 0.5 / shock.size;
  std::vector<TermsChange> changes(plus.size());
  for (std::size_t k = 0; k < plus.size(); ++k)
    changes[k] = change_between(plus[k], minus[k], weight);
  DatedMeans means = households.respond(changes);
  const DatedMeans revalued = households.respond_to_revaluation(
      change_between(shock.plus.revaluation(high), shock.minus.revaluation(low), weight));
  for (std::size_t k = 0; k < means.size(); ++k) add_means(means[k], 1.0, revalued[k]);
  return means;
}

}  // namespace

Series displaced(const Point& steady_unknowns, const Series& deviations, double weight) {
  Series levels(deviations.size());
  for (std::size_t k = 0; k < levels.size(); ++k)
    levels[k] = steady_unknowns[k % steady_unknowns.size()] + weight * deviations[k];
  return levels;
}

DatedMeans displaced(const Means& steady, const DatedMeans& deviations, double weight) {
  DatedMeans levels(deviations.size(), steady);
  for (std::size_t k = 0; k < levels.size(); ++k) add_means(levels[k], weight, deviations[k]);
  return levels;
}

Impulse impulse_response(const Population& steady, const Point& steady_unknowns, const Shock& shock,
                         MeanList outputs, const Poll& poll) {
  const TimeGrid& grid = shock.plus.grid;
  const MeanList reads = shock.plus.reads();
  for (const Mean mean : reads) {
    if (std::count(outputs.begin(), outputs.end(), mean) == 0) outputs.push_back(mean);
  }
  LinearPopulation households(steady, outputs, grid, {kLinearTolerance}, poll);
  const Series unmoved = at_all_dates(steady_unknowns, grid);
  Impulse result{Series(unmoved.size()), {}};
  if (steady_unknowns.empty()) return {{}, respond(households, shock, steady_unknowns, {})};

  const HouseholdJacobians jacobians = household_jacobians(households, shock.plus, steady_unknowns);
  const Means means = steady.means(all_means());
  const RowSolver system(assemble(mean_slopes(shock, unmoved, DatedMeans(grid.dates(), means)),
                                  jacobians, reads, grid.dates()));
  // The first round finds the response, and the second removes what the differences left.
  for (int round = 0;; ++round) {
    result.means = respond(households, shock, steady_unknowns, result.unknowns);
    if (round == 2) return result;
    const auto excess = [&](const PathMarket& market, double size) {
      return market.excess(displaced(steady_unknowns, result.unknowns, size),
                           displaced(means, result.means, size));
    };
    Series change = excess(shock.plus, shock.size);
    const Series opposite = excess(shock.minus, -shock.size);
    for (std::size_t k = 0; k < change.size(); ++k)
      change[k] = 0.5 * (change[k] - opposite[k]) / shock.size;
    const Series step = system.solve(change);
    if (!std::isfinite(norm(step))) throw Stall("breakdown", {{"r", steady_unknowns[0]}});
    if (round == 1 && norm(step) <= kLinearTolerance * norm(result.unknowns)) return result;
    for (std::size_t k = 0; k < step.size(); ++k) result.unknowns[k] -= step[k];
  }
}

}  // namespace hact
