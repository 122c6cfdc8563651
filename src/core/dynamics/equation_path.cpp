#include "core/dynamics/equation_path.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hact {
namespace {

// A derivative magnifies rounding by one over the step. Across a jump, where the step is a moment,
// an equation's size therefore includes this share of that.
constexpr double kDerivativeShare = 1e-3;

}  // namespace

EquationPath::EquationPath(const Equations& market, const Structure& parts, const Scales& typical,
                           const TimeGrid& time_grid, Roughness roughness)
    : equations(market),
      structure(parts),
      scales(typical),
      grid(time_grid),
      count_(market.size()),
      roughness_(roughness),
      derivative_size_(count_),
      place_(market.variables(), -1) {
  for (int u = 0; u < count_; ++u) place_[equations.unknowns[u]] = u;
  for (std::size_t j = 0; j < equations.faced_inputs.size(); ++j) {
    if (equations.faced_inputs[j].term == &Terms::r) rate_ = static_cast<int>(j);
  }
  for (const Partial& x : equations.system.differentiate(Equations::at_rest(equations.centre), 1)) {
    if (is_derivative(x.input) && place_[variable_of(x.input)] >= 0)
      derivative_size_[x.output] +=
          std::abs(x.values[0]) * scales.of_variable[variable_of(x.input)];
  }
}

void EquationPath::start(const Table& parameters, const FirstStocks& first) {
  givens_.assign(2 * equations.centre.size(), {});
  const auto give = [&](int variable, const Series& path) {
    givens_[level_of(variable)] = path;
    givens_[derivative_of(variable)] = time_derivative(path, grid);
  };
  const int first_parameter = equations.variable_for(kAssets) - static_cast<int>(parameters.size());
  for (int p = 0; p < static_cast<int>(parameters.size()); ++p) {
    if (equations.roles[first_parameter + p] == Role::kGiven)
      give(first_parameter + p, parameters[p]);
  }
  for (const Equations::Definition& x : equations.expressions_of_parameters)
    give(x.variable, x.value.evaluate(givens_, grid.dates())[0]);

  first_ = equations.origin;
  for (int v = 0; v < equations.variables(); ++v) {
    if (equations.roles[v] == Role::kGiven) first_[v] = givens_[level_of(v)][0];
  }
  for (const auto& stock : kStocks)
    first_[equations.variable_for(stock.first)] = first.of_households[stock.first];
  for (const auto& [variable, level] : first.of_states) first_[variable] = level;
  require_continuity(first_);
  for (const Equations::Definition& x : equations.first_levels)
    first_[x.variable] = x.value.evaluate(Equations::at_rest(first_), 1)[0][0];
}

EquationPath::Stencil EquationPath::stencil(int variable, int k) const {
  if (equations.roles[variable] != Role::kState) {
    const Stride stride = grid.backward(k);
    // Past the horizon, what drifts stays where it is, and all else is in the steady state.
    const int end = structure.is_drifting(variable) ? grid.dates() - 1 : k + 2;
    return {{{std::min(k + 1, end), stride.rate * (1.0 + stride.lead)},
             {std::min(k + 2, end), -stride.rate * stride.lead}}};
  }
  if (k == 0) return {{{-1, 1.0 / grid.step(0)}, {0, 0.0}}};
  return forward_stencil(k);
}

EquationPath::Stencil EquationPath::forward_stencil(int k) const {
  const Stride stride = grid.forward(k);
  return {{{k - 1, -stride.rate * (1.0 + stride.lead)},
           {std::max(k - 2, 0), stride.rate * stride.lead}}};
}

double EquationPath::level(const Series& unknowns, int u, int k) const {
  const int variable = equations.unknowns[u];
  if (k >= grid.dates()) return equations.centre[variable];
  if (k == 0 && equations.roles[variable] == Role::kState) return first_[variable];
  return unknowns[std::max(k, 0) * count_ + u];
}

double EquationPath::weight(int row, int k) const {
  const double step = std::min(grid.step(k), grid.step(std::max(k - 1, 0)));
  return 1.0 / (scales.of_equation[row] + kDerivativeShare * derivative_size_[row] / step);
}

Table EquationPath::inputs(const Series& unknowns, const DatedMeans& households) const {
  Table table = givens_;
  for (int u = 0; u < count_; ++u) {
    const int variable = equations.unknowns[u];
    Series &levels = table[level_of(variable)], &derivatives = table[derivative_of(variable)];
    levels = derivatives = Series(grid.dates());
    for (int k = 0; k < grid.dates(); ++k) {
      levels[k] = level(unknowns, u, k);
      for (const auto& [date, share] : stencil(variable, k))
        derivatives[k] += share * (level(unknowns, u, date) - levels[k]);
    }
  }
  if (households.empty()) return table;
  for (const Mean mean :
       joined(equations.all_reads, {kAssets, kSaving, kIlliquid, kIlliquidSaving})) {
    for (const Means& means : households)
      table[level_of(equations.variable_for(mean))].push_back(means[mean]);
  }
  return table;
}

Table EquationPath::faced(const Series& unknowns) const {
  return equations.faced.evaluate(inputs(unknowns, {}), grid.dates());
}

Revaluation EquationPath::revaluation(const Table& values) const {
  return {values[equations.factor_of(0)][0], values[equations.factor_of(1)][0]};
}

Series EquationPath::excess(const Series& unknowns, DatedMeans& households) const {
  const Table at = inputs(unknowns, households);
  const Table written = equations.system.evaluate(at, grid.dates());
  Table residuals = written;
  for (std::size_t m = 0; m < structure.modes.size(); ++m) {
    const WalrasMode& mode = structure.modes[m];
    if (mode.rate <= 0.0) continue;
    const Series wanted = wealth_target(mode, at, written);
    for (int k = 0; k < grid.dates(); ++k) {
      households[k][target(m)] = wanted[k];
      residuals[mode.row][k] += leaning(mode, k) * (wealth_gap(mode, at, k) - wanted[k]);
    }
  }
  // A constraint keeps what rounding leaves of it at date 0. To undo that at once would jolt
  // prices.
  for (const StockConstraint& constraint : structure.constraints) {
    double rounding = 0.0;
    for (int row = 0; row < count_; ++row) rounding += constraint.weights[row] * written[row][0];
    for (double& residual : residuals[constraint.row]) residual -= rounding;
  }

  Series result(unknowns.size());
  for (int k = 0; k < grid.dates(); ++k) {
    for (int row = 0; row < count_; ++row)
      result[k * count_ + row] = weight(row, k) * residuals[row][k];
  }
  for (const auto& [condition, share, terms] : derivative_conditions(at)) {
    result[condition] = share * residuals[condition % count_][condition / count_];
    for (const Term& term : terms) result[condition] += term.weight * at[term.input][term.date];
  }
  Table returns;
  for (const Replacement& replacement : rate_conditions()) {
    if (returns.empty()) returns = equations.faced.evaluate(at, grid.dates());
    double& sum = result[replacement.condition] = 0.0;
    for (const Term& term : replacement.terms) sum += term.weight * returns[term.input][term.date];
  }
  return result;
}

// It leaves out how the unknowns move a constraint's rounding, a target for Z and the weights of a
// derivative condition. None of those changes to first order.
PathJacobian EquationPath::jacobian(const Series& unknowns, const DatedMeans& households) const {
  const Table at = inputs(unknowns, households);
  PathJacobian result;
  const auto add = [&](int condition, int input, int k, double value) {
    const int variable = variable_of(input), u = place_[variable];
    if (equations.roles[variable] >= Role::kStock)
      result.by_mean.push_back({condition, k, variable - equations.variable_for(kAssets), value});
    if (u < 0) return;
    const auto add_level = [&](int date, double share) {
      const bool is_given =
          date >= grid.dates() || (date == 0 && equations.roles[variable] == Role::kState);
      if (!is_given && share != 0.0)
        result.by_unknown.push_back({condition, std::max(date, 0), u, share});
    };
    if (!is_derivative(input)) return add_level(k, value);
    const Stencil steps = stencil(variable, k);
    for (const auto& [date, share] : steps) add_level(date, share * value);
    add_level(k, -(steps[0].second + steps[1].second) * value);
  };

  // By condition: the weight of its equation, which a replacement sets.
  Series weights(unknowns.size());
  for (int k = 0; k < grid.dates(); ++k) {
    for (int row = 0; row < count_; ++row) weights[k * count_ + row] = weight(row, k);
  }
  std::vector<bool> is_on_rates(unknowns.size());
  std::vector<Partial> faced_partials;
  for (const auto& [condition, share, terms] : rate_conditions()) {
    if (faced_partials.empty()) faced_partials = equations.faced.differentiate(at, grid.dates());
    is_on_rates[condition] = true;
    weights[condition] = share;
    for (const Term& term : terms) {
      for (const Partial& x : faced_partials) {
        if (x.output == term.input)
          add(condition, x.input, term.date, term.weight * x.values[term.date]);
      }
    }
  }
  for (const auto& [condition, share, terms] : derivative_conditions(at)) {
    if (is_on_rates[condition]) continue;
    weights[condition] = share;
    for (const Term& term : terms) add(condition, term.input, term.date, term.weight);
  }
  const auto add_row = [&](int row, int input, const auto& value) {
    for (int k = 0; k < grid.dates(); ++k) {
      const int condition = k * count_ + row;
      if (weights[condition] != 0.0) add(condition, input, k, weights[condition] * value(k));
    }
  };
  for (const Partial& x : equations.system.differentiate(at, grid.dates()))
    add_row(x.output, x.input, [&](int k) { return x.values[k]; });
  for (std::size_t m = 0; m < structure.modes.size(); ++m) {
    const WalrasMode& mode = structure.modes[m];
    Series gap = mode.wealth;
    gap[equations.variable_for(target(m))] = -1.0;
    for (int v = 0; v < equations.variables() && mode.rate > 0.0; ++v) {
      if (gap[v] != 0.0)
        add_row(mode.row, level_of(v), [&](int k) { return leaning(mode, k) * gap[v]; });
    }
  }
  return result;
}

}  // namespace hact
