// The part of EquationPath that deals with stocks: where a condition is not simply an equation.

#include <algorithm>
#include <cmath>

#include "core/dynamics/equation_path.h"

namespace hact {
namespace {

// A steady state meets its equations to well within this share of their size.
constexpr double kSteadyMiss = 1e-7;

// Jumps that offset each other to first order are left to the audit of the whole path.
constexpr double kOffsetShare = 0.05;

// As a share of the time over which households discount.
constexpr double kLeastSpan = 0.05;

}  // namespace

void EquationPath::require_continuity(const Series& first) const {
  for (const Continuity& continuity : structure.continuities) {
    Sum jump;
    int cause = 0;
    const auto part = [&](int v) {
      return continuity.weights[v] * (first[v] - equations.origin[v]);
    };
    for (int v = 0; v < equations.variables(); ++v) {
      jump.add(1.0, part(v));
      if (std::abs(part(v)) > std::abs(part(cause))) cause = v;
    }
    if (jump.vanishes(kOffsetShare) || std::abs(jump.net) <= kSteadyMiss * continuity.size)
      continue;
    throw Failure("stocks_jump", {{"equation", equations.rows[continuity.row] + 1},
                                  {"variable", cause + 1},
                                  {"jump", first[cause] - equations.origin[cause]}});
  }
}

// At date 0 and just after a jump, each StockConstraint gives way to its derivative in time.
std::vector<EquationPath::Replacement> EquationPath::derivative_conditions(const Table& at) const {
  std::vector<Replacement> found;
  if (structure.constraints.empty()) return found;
  const std::vector<Partial> partials = equations.system.differentiate(at, grid.dates());
  for (const StockConstraint& constraint : structure.constraints) {
    for (int k = 0; k < grid.dates() && constraint.has_derivative; ++k) {
      if (!restarts(k) && !constraint.is_relaxed()) continue;
      const double step = std::max(grid.step(k), grid.step(std::max(k - 1, 0)));
      const double pull =
          constraint.is_relaxed() && !is_held(k) ? kConstraintPull * scales.rate : 0.0;
      // Its miss counts for the step, but a short first step must not hide a miss in a rate.
      const double span = k == 0 ? std::max(step, kLeastSpan / scales.rate) : step;
      const double scale = span / (1.0 + pull * span) / scales.of_equation[constraint.row];
      found.push_back({k * count_ + constraint.row, pull * scale, {}});
      for (const Partial& x : partials) {
        if (is_derivative(x.input) || constraint.weights[x.output] == 0.0) continue;
        add_derivative(variable_of(x.input), k, scale * constraint.weights[x.output] * x.values[k],
                       found.back().terms);
      }
    }
  }
  return found;
}

// That of a stock of households is its saving, or the same as the forward steps see it.
void EquationPath::add_derivative(int variable, int k, double share,
                                  std::vector<Term>& terms) const {
  const auto add = [&](int input, int date, double weight) {
    if (weight != 0.0) terms.push_back({input, date, weight});
  };
  if (equations.roles[variable] <= Role::kGiven) return add(derivative_of(variable), k, share);
  const auto add_stock = [&](std::size_t s, double weight) {
    if (restarts(k)) return add(level_of(equations.variable_for(kStocks[s].second)), k, weight);
    const int input = level_of(equations.variable_for(kStocks[s].first));
    for (const auto& [date, step] : forward_stencil(k)) {
      add(input, date, weight * step);
      add(input, k, -weight * step);
    }
  };
  const int mean = variable - equations.variable_for(kAssets);
  if (equations.roles[variable] == Role::kStock) return add_stock(mean == kAssets ? 0 : 1, share);
  const auto m =
      std::find(equations.reads.begin(), equations.reads.end(), mean) - equations.reads.begin();
  for (std::size_t s = 0; s < kStocks.size(); ++s)
    add_stock(s, share * structure.mean_by_saving[m][s]);
  for (int v = 0; v < equations.variables(); ++v)
    add(derivative_of(v), k, share * structure.mean_by_variable[m][v]);
}

std::vector<EquationPath::Replacement> EquationPath::rate_conditions() const {
  std::vector<Replacement> found;
  // No finite rate moves wealth within a moment, so a bond market meets a jump with a spike in the
  // rate. Forward steps feel it before the jump and backward ones after, and it must have the same
  // area in both.
  for (int k = 2; k + 1 < grid.dates(); ++k) {
    if (!grid.follows_jump(k)) continue;
    const double before = 1.0 / grid.forward(k - 1).rate, after = 1.0 / grid.backward(k).rate;
    const double beside = 0.5 * (before - after);
    for (const auto& [row, j] : structure.spikes) {
      found.push_back(
          {k * count_ + row,
           0.0,
           {{j, k, after}, {j, k - 1, -before}, {j, k - 2, beside}, {j, k + 1, beside}}});
    }
  }
  // Where the first step is too rough for the curvature of a stock, or a constraint has no known
  // derivative, the rate at date 0 lies on the line through later ones.
  for (const StockConstraint& constraint : structure.constraints) {
    const bool is_bond = structure.clears_bonds && structure.spikes[0].row == constraint.row;
    if (constraint.has_derivative && !(roughness_.bends && is_bond)) continue;
    const double step = grid.step(0), reach = grid.time(2) / grid.step(2);
    std::vector<Term> line{
        {rate_, 0, step}, {rate_, 2, -step * (1.0 + reach)}, {rate_, 3, step * reach}};
    if (grid.follows_jump(2) || grid.follows_jump(3)) line = {{rate_, 0, step}, {rate_, 1, -step}};
    found.push_back({constraint.row, 0.0, line});
  }
  return found;
}

DatedMeans EquationPath::backed_stocks(const Series& unknowns, DatedMeans households) const {
  const Table at = inputs(unknowns, households);
  const Table residuals = equations.system.evaluate(at, grid.dates());
  const std::vector<Partial> partials = equations.system.differentiate(at, grid.dates());
  for (const StockConstraint& constraint : structure.constraints) {
    for (int k = 0; k < grid.dates() && constraint.has_derivative; ++k) {
      double gap = 0.0;
      for (int row = 0; row < count_; ++row) gap += constraint.weights[row] * residuals[row][k];
      Revaluation slopes{};
      for (const Partial& x : partials) {
        for (std::size_t s = 0; s < kStocks.size(); ++s) {
          if (x.input == level_of(equations.variable_for(kStocks[s].first)))
            slopes[s] += constraint.weights[x.output] * x.values[k];
        }
      }
      const std::size_t s = slopes[1] != 0.0 ? 1 : 0;
      if (slopes[s] != 0.0) households[k][kStocks[s].first] -= gap / slopes[s];
    }
  }
  return households;
}

double EquationPath::wealth_gap(const WalrasMode& mode, const Table& at, int k) const {
  double gap = 0.0;
  for (int v = 0; v < equations.variables(); ++v) {
    if (mode.wealth[v] != 0.0) gap += mode.wealth[v] * (at[level_of(v)][k] - equations.centre[v]);
  }
  return gap;
}

// Z is the gap between wealth and assets only to first order, and only if every flow has a stock
// that records it. What is left over drives Z, and this is the bounded path that it would take:
// solved backward, where errors fade.
Series EquationPath::wealth_target(const WalrasMode& mode, const Table& at,
                                   const Table& residuals) const {
  Series target(grid.dates() + 2);
  for (int k = grid.dates() - 1; k >= 0; --k) {
    double left_over = mode.rate * wealth_gap(mode, at, k);
    for (int row = 0; row < count_; ++row) left_over += mode.weights[row] * residuals[row][k];
    std::vector<Term> growth;
    for (int v = 0; v < equations.variables(); ++v) {
      if (mode.wealth[v] != 0.0) add_derivative(v, k, mode.wealth[v], growth);
    }
    for (const Term& term : growth) left_over -= term.weight * at[term.input][term.date];
    const Stride stride = grid.backward(k);
    target[k] = (stride.rate * stride.history(target[k + 1], target[k + 2]) + left_over) /
                (stride.rate + mode.rate);
  }
  return target;
}

// Where Z would grow, the goods market leans against it by twice that rate, so that errors of the
// time steps fade. The gap that this leaves in goods is far smaller than those errors.
double EquationPath::leaning(const WalrasMode& mode, int k) const {
  return mode.rate > 0.0 && !is_held(k) ? 2.0 * mode.rate : 0.0;
}

}  // namespace hact
