#include "core/hjb/two_asset_household.h"

#include <utility>

#include "core/model/tail.h"

namespace hact {
namespace {

constexpr double kLeastRise = 1e-12;  // Of the log value from node to node: just above rounding
// Inexact Newton: a linear solve cuts its residual by the misfit, or else by this.
constexpr double kUsualForcing = 1e-2;
constexpr double kTightestForcing = 1e-6;  // Any more would cost iterations and save no step.

struct Place {
  int cell;
  double share;
};

std::vector<Place> locate(const Nodes& from, const Nodes& to) {
  std::vector<Place> places;
  for (const double x : to) {
    const int cell =
        static_cast<int>(std::upper_bound(from.begin() + 1, from.end() - 1, x) - from.begin()) - 1;
    places.push_back({cell, (x - from[cell]) / (from[cell + 1] - from[cell])});
  }
  return places;
}

// Bilinear in the certainty equivalent. Beyond the known grid it goes on in a line in each asset.
Field interpolated(const Model& from, Field known, const Model& to) {
  from.each([&](int i, int row) { known(i, row) = std::exp(known(i, row)); });
  const std::vector<Place> along = locate(from.wealth, to.wealth),
                           across = locate(from.illiquid, to.illiquid);
  Field result = to.field();
  to.each([&](int i, int row) {
    const Place node = along[i], layer = across[row % to.layers()];
    const int below = row / to.layers() * from.layers() + layer.cell;
    const auto at = [&](int other, double share) {
      return known(node.cell, other) +
             share * (known(node.cell + 1, other) - known(node.cell, other));
    };
    const double inside = std::min(node.share, 1.0),
                 rise = at(below + 1, inside) - at(below, inside);
    const double near = std::min(layer.share, 1.0);
    const double value = (1.0 - near) * at(below, node.share) + near * at(below + 1, node.share);
    result(i, row) = std::log(value + (layer.share - near) * std::max(rise, 0.0));
    // The value must rise with liquid wealth.
    if (i > 0) result(i, row) = std::max(result(i, row), result(i - 1, row) + kLeastRise);
  });
  return result;
}

}  // namespace

// As if both assets were one annuity, with the illiquid one worth what a withdrawal leaves.
void TwoAssetHousehold::guess(Field& x) const {
  const Terms& terms = scheme.terms;
  const double income = income_scale(model(), terms), elasticity = far_elasticity(model(), terms);
  x = model().field();
  model().each([&](int i, int row) {
    const double wealth = model().wealth[i] - model().wealth[0] +
                          (1.0 - terms.linear) * model().illiquid[row % model().layers()];
    x(i, row) = elasticity * std::log(income + terms.weight() * wealth);
  });
}

// No slope in liquid wealth may fall to less than a quarter, as a flat value asks for unbounded
// consumption and deposits.
double TwoAssetHousehold::take_step(Field& step, Field& x) const {
  double longest = 0.5;
  model().each([&](int i, int row) {
    if (i > 0)
      step(i, row) = std::max(step(i, row), step(i - 1, row) - 0.75 * (x(i, row) - x(i - 1, row)));
    longest = std::max(longest, std::abs(step(i, row)));
  });
  model().each([&](int i, int row) { x(i, row) += step(i, row) * 0.5 / longest; });
  return 0.5 / longest;
}

// Newton's method. `damping` is the rate of a fictitious step in time, and fades as steps succeed.
bool TwoAssetHousehold::iterate(Field& x, double damping, int most_steps, const Control& control) {
  const double discount = scheme.terms.weight() + scheme.step_rate;
  const double fading = most_steps > 100 ? 0.8 : 0.35;
  Field step = model().field();
  for (int taken = 0; taken < most_steps; ++taken) {
    misfit = scheme.evaluate(x, damping);
    if (!std::isfinite(misfit)) return false;
    // A start that is just good enough would hide a small change of prices from the outer search.
    if (misfit <= (taken == 0 ? 0.0 : 0.1 * control.tol_value)) return true;
    if (++iterations > control.max_iterations) {
      throw Stall("iteration_limit",
                  {{"iterations", iterations - 1}, {"misfit", misfit}, {"r", scheme.terms.r}});
    }
    scheme.system.factor();
    step.fill(0.0);
    const double wanted =
        std::max(std::min(misfit, kUsualForcing), 0.01 * control.tol_value / misfit);
    scheme.system.solve(scheme.residual, step, std::clamp(wanted, kTightestForcing, 0.1), 0.0,
                        control.poll);
    if (take_step(step, x) == 1.0) damping = damping > 0.05 * discount ? fading * damping : 0.0;
  }
  return false;
}

void TwoAssetHousehold::converge(Field& x, const Control& control) {
  const double discount = scheme.terms.weight() + scheme.step_rate;
  if (x.nodes() > 0) {
    const Field start = x;
    if (iterate(x, 0.0, 40, control)) return;
    x = start;
    if (iterate(x, 100.0 * discount, 150, control)) return;
  } else {
    guess(x);
    if (iterate(x, 30.0 * discount, 60, control)) return;
  }
  guess(x);
  if (iterate(x, 3000.0 * discount, 400, control)) return;
  x = Field();
  throw Stall("breakdown", {{"r", scheme.terms.r}});
}

void TwoAssetHousehold::solve_first_order(const Terms& terms, const Control& control) {
  if (const std::optional<Model> coarser =
          first_order_.nodes() > 0 ? std::nullopt : coarsen_two_assets(model())) {
    TwoAssetHousehold coarse(*coarser);
    coarse.solve_first_order(terms, control.preliminary());
    start_from(coarse);
  }
  iterations = 0;
  scheme.face(terms);
  scheme.corrections = {};
  converge(first_order_, control);
}

void TwoAssetHousehold::solve(const Terms& terms, const Control& control) {
  // The corrections change the value by about as much as they did last time.
  const Field known = std::exchange(is_known_, false) ? level : Field();
  Field corrected = std::exchange(level, Field());
  corrected.each([&](int i, int row) { corrected(i, row) -= first_order_(i, row); });
  solve_first_order(terms, control);
  scheme.corrections = scheme.corrections_for(first_order_);
  Field start = first_order_;
  if (corrected.nodes() > 0) take_step(corrected, start);
  if (known.nodes() > 0) start = known;
  converge(start, control);
  level = std::move(start);
}

void TwoAssetHousehold::start_from(const TwoAssetHousehold& other) {
  if (other.first_order_.nodes() == 0) return;
  first_order_ = interpolated(other.model(), other.first_order_, model());
  level = Field();
}

}  // namespace hact
