#include "core/scheme/two_asset_scheme.h"

#include <limits>
#include <utility>

#include "core/math/instruction_set.h"
#include "core/model/feasibility.h"
#include "core/scheme/policy.h"

namespace hact {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// As in Slopes: the limited fall of the log slope at the middle of three points.
double bend(const Stencil& stencil, int middle, double below, double at, double above) {
  const double before = std::expm1(at - below) * stencil.inverse_step(middle - 1, 0);
  const double after =
      std::expm1(above - at) * std::exp(at - below) * stencil.inverse_step(middle, 0);
  if (!(before > 0.0 && after > 0.0)) return 0.0;
  const double drop = std::log(before / after);
  return drop / (1.0 + drop * drop);
}

}  // namespace

TwoAssetScheme::TwoAssetScheme(Model on)
    : model(std::move(on)),
      liquid(model),
      illiquid(model.illiquid, 2, false),
      budget(model, model.wealth),
      residual(model.field()),
      system(model.nodes(), model.layers(), model.states(), model.own.income->links, 1),
      by_row(model.rows()),
      equivalent(residual),
      rounding(residual),
      unit(residual) {
  choices = {residual, residual, residual, residual, residual, {}, {}};
  if (model.parts.hours != Hours::kFixed) choices.hours = choices.earnings = residual;
}

void TwoAssetScheme::face(const Terms& new_terms) {
  if (new_terms.income != terms.income) system.relink(new_terms.income->links);
  terms = new_terms;
  budget.fill(model, model.wealth, terms);
  const std::vector<double> resources = resources_at_limit(model, terms, budget);
  // As with one asset, those with nothing at all get a little, which vanishes with the first step.
  const double least = std::min(terms.weight() * (model.wealth[1] - model.wealth[0]),
                                kMostRelief * income_scale(model, terms));
  for (int j = 0; j < model.states(); ++j) {
    budget.cash(0, j) += std::max(least - resources[j], 0.0);
    for (int layer = 0; layer < model.layers(); ++layer) {
      by_row[j * model.layers() + layer] = {
          model.parts.hours == Hours::kFixed ? -budget.pay[j] : 0.0, budget.pay[j],
          model.illiquid_return(terms) * model.illiquid[layer],
          adjustment_base(model, terms, layer)};
    }
  }
}

TwoAssetScheme::Corrections TwoAssetScheme::corrections_for(const Field& first_order) const {
  Corrections found;
  found.fill(model.field());
  for (Field& table : found) model.each([&](int i, int row) { table(i, row) = 1.0; });
  const Field& l = first_order;
  model.each([&](int i, int row) {
    if (i > 0 && i + 1 < model.nodes()) {
      const double fall = bend(liquid, i, l(i - 1, row), l(i, row), l(i + 1, row));
      found[0](i - 1, row) = std::exp(liquid.reach_up(i - 1, 0) * fall);
      found[1](i + 1, row) = std::exp(-liquid.reach_down(i + 1, 0) * fall);
    }
    const int layer = row % model.layers();
    if (layer > 0 && layer + 1 < model.layers()) {
      const double fall = bend(illiquid, layer, l(i, row - 1), l(i, row), l(i, row + 1));
      found[2](i, row - 1) = std::exp(illiquid.reach_up(layer - 1, 0) * fall);
      found[3](i, row + 1) = std::exp(-illiquid.reach_down(layer + 1, 0) * fall);
    }
  });
  return found;
}

Endowment TwoAssetScheme::endowment(int i, int row) const {
  Endowment own = by_row[row];
  own.cash += budget.cash(i, row / model.layers());
  return own;
}

Margins TwoAssetScheme::margins(const Field& level, int i, int row) const {
  const int layer = row % model.layers();
  const double own = equivalent(i, row), inverse = 1.0 / own;
  const auto slope = [&](int direction, double rise, double inverse_step) {
    return correction(direction, i, row) * rise * inverse * inverse_step;
  };
  return {level(i, row),
          i + 1 < model.nodes() ? slope(0, equivalent(i + 1, row) - own, liquid.inverse_step(i, 0))
                                : 0.0,
          i > 0 ? slope(1, own - equivalent(i - 1, row), liquid.inverse_step(i - 1, 0)) : kInfinity,
          layer + 1 < model.layers()
              ? slope(2, equivalent(i, row + 1) - own, illiquid.inverse_step(layer, 0))
              : 0.0,
          layer > 0 ? slope(3, own - equivalent(i, row - 1), illiquid.inverse_step(layer - 1, 0))
                    : kInfinity};
}

std::array<double, 4> TwoAssetScheme::slope_derivatives(int i, int row) const {
  const int layer = row % model.layers();
  const double inverse = 1.0 / equivalent(i, row);
  const auto at = [&](int direction, double inverse_step, int node, int other) {
    return inverse_step > 0.0
               ? correction(direction, i, row) * inverse_step * equivalent(node, other) * inverse
               : 0.0;
  };
  return {at(0, liquid.inverse_step(i, 0), i + 1, row),
          at(1, liquid.inverse_step(i - 1, 0), i - 1, row),
          at(2, illiquid.inverse_step(layer, 0), i, row + 1),
          at(3, illiquid.inverse_step(layer - 1, 0), i, row - 1)};
}

void TwoAssetScheme::add_node(const TwoAssetChoice& choice, const Field& level, int i, int row,
                              double damping) {
  const Margins at = margins(level, i, row);
  const Endowment own = endowment(i, row);
  const Decision made = choice.decide(at, own);
  choices.drift(i, row) = made.save - made.dissave;
  choices.growth(i, row) = made.grow - made.shrink;
  choices.consumption(i, row) = choice.consumption(made, own);
  choices.deposit(i, row) = made.deposit;
  choices.cost(i, row) = made.cost;
  if (choices.hours.nodes() > 0)
    choices.hours(i, row) = made.hours, choices.earnings(i, row) = made.earnings;
  const double gain = made.save * at.liquid_ahead + made.grow * at.illiquid_ahead;
  const double loss = (made.dissave != 0.0 ? made.dissave * at.liquid_behind : 0.0) +
                      (made.shrink != 0.0 ? made.shrink * at.illiquid_behind : 0.0);
  residual(i, row) =
      made.flow + gain - loss + (step_rate > 0.0 ? step_rate * (target(i, row) - at.level) : 0.0);
  if (!(at.liquid_behind > 0.0)) residual(i, row) = kInfinity;

  const std::array<double, 4> by = slope_derivatives(i, row);
  JumpSystem& line = system.lines[row % model.layers()];
  const int j = row / model.layers();
  line.up(i, j) = made.save * by[0];
  line.down(i, j) = made.dissave * by[1];
  system.up(i, row) = made.grow * by[2];
  system.down(i, row) = made.shrink * by[3];
  line.slack(i, j) = made.weight + step_rate + damping + system.up(i, row) + system.down(i, row);
  const double size = std::abs(made.flow) + std::abs(gain) + std::abs(loss);
  unit(i, row) = std::abs(made.weight) + step_rate + kMisfitFloor * size;
  rounding(i, row) = kRounding * (std::abs(at.level) + 2.0) *
                     (line.up(i, j) + line.down(i, j) + std::abs(line.slack(i, j)) +
                      (size + terms.weight()) * (10.0 + model.preferences.psi));
}

double TwoAssetScheme::evaluate(const Field& level, double damping) {
  const TwoAssetKernel kernel =
      use_avx2() ? avx2::two_asset_kernel() : portable::two_asset_kernel();
  kernel(*this, level, damping);
  double worst = 0.0;
  model.each([&](int i, int row) {
    const double misfit = (std::abs(residual(i, row)) - rounding(i, row)) / unit(i, row);
    worst = std::max(worst, misfit);
    if (std::isnan(misfit)) worst = kInfinity;
  });
  return worst;
}

}  // namespace hact
