#include "core/dynamics/equation_path.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hact {
namespace {

// A derivative magnifies rounding by one over the step. Across a jump, where the step is a moment,
// an equation's size therefore includes this share of that.
constexpr double kDerivativeShare = 1e-3;

// A steady state meets its equations to well within this share of their size.
constexpr double kSteadyMiss = 1e-7;

// Jumps that offset each other to first order are left to the audit of the whole path.
constexpr double kOffsetShare = 0.05;

}  // namespace

EquationPath::EquationPath(const Equations& market, const Structure& parts, const Scales& typical,
                           const TimeGrid& time_grid, bool bends)
    : equations(market),
      structure(parts),
      scales(typical),
      grid(time_grid),
      count_(market.size()),
      bends_(bends),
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

void EquationPath::start(const Table& parameters, const Means& first) {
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
    first_[equations.variable_for(stock.first)] = first[stock.first];
  require_continuity(first_);
  for (const Equations::Definition& x : equations.first_levels)
    first_[x.variable] = x.value.evaluate(Equations::at_rest(first_), 1)[0][0];
}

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

EquationPath::Stencil EquationPath::stencil(int variable, int k) const {
  if (equations.roles[variable] != Role::kState) {
    const Stride stride = grid.backward(k);
    return {{{k + 1, stride.rate * (1.0 + stride.lead)}, {k + 2, -stride.rate * stride.lead}}};
  }
  if (k == 0) return {{{-1, 1.0 / grid.step(0)}, {0, 0.0}}};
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

// At date 0 and just after a jump, each StockConstraint gives way to its derivative in time.
std::vector<EquationPath::Replacement> EquationPath::derivative_conditions(const Table& at) const {
  std::vector<Replacement> found;
  for (int k = 0; k < grid.dates() && !structure.constraints.empty(); ++k) {
    if (k > 0 && !grid.follows_jump(k)) continue;
    Table point = at;
    for (Series& series : point) series.assign(1, series.empty() ? 0.0 : series[k]);
    const std::vector<Partial> partials = equations.system.differentiate(point, 1);
    for (const StockConstraint& constraint : structure.constraints) {
      if (!constraint.has_derivative) continue;
      found.push_back({k * count_ + constraint.row, {}});
      const auto add = [&](int input, double share) {
        if (share != 0.0) found.back().terms.push_back({input, k, share});
      };
      for (const Partial& partial : partials) {
        const double share = constraint.weights[partial.output] * partial.values[0] * grid.step(k) /
                             scales.of_equation[constraint.row];
        const int variable = variable_of(partial.input);
        if (is_derivative(partial.input) || constraint.weights[partial.output] == 0.0) continue;
        if (equations.roles[variable] <= Role::kGiven) {
          add(derivative_of(variable), share);
          continue;
        }
        const auto m = std::find(equations.reads.begin(), equations.reads.end(),
                                 variable - equations.variable_for(kAssets)) -
                       equations.reads.begin();
        for (std::size_t s = 0; s < kStocks.size(); ++s)
          add(level_of(equations.variable_for(kStocks[s].second)),
              share * structure.mean_by_saving[m][s]);
        for (int v = 0; v < equations.variables(); ++v)
          add(derivative_of(v), share * structure.mean_by_variable[m][v]);
      }
    }
  }
  return found;
}

// No finite rate moves wealth within a moment, so across a jump a bond market keeps its rate. And
// where the first step is too rough for the curvature of a stock, or a constraint has no known
// derivative, the rate at date 0 lies on the line through later ones.
std::vector<std::pair<int, std::vector<std::pair<int, double>>>> EquationPath::rate_conditions()
    const {
  decltype(rate_conditions()) found;
  for (int k = 1; k < grid.dates(); ++k) {
    if (is_held(k))
      found.push_back(
          {k * count_ + *structure.bond_market, {{k, grid.step(k)}, {k - 1, -grid.step(k)}}});
  }
  for (const StockConstraint& constraint : structure.constraints) {
    if (constraint.has_derivative && !(bends_ && structure.bond_market == constraint.row)) continue;
    const double step = grid.step(0), reach = grid.time(2) / grid.step(2);
    if (grid.follows_jump(2) || grid.follows_jump(3)) {
      found.push_back({constraint.row, {{0, step}, {1, -step}}});
    } else {
      found.push_back({constraint.row, {{0, step}, {2, -step * (1.0 + reach)}, {3, step * reach}}});
    }
  }
  return found;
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
    for (int v = 0; v < equations.variables(); ++v) {
      if (mode.wealth[v] != 0.0 && equations.roles[v] != Role::kStock)
        left_over -= mode.wealth[v] * at[derivative_of(v)][k];
    }
    for (const auto& [stock, saving] : kStocks) {
      const int v = equations.variable_for(stock);
      const bool restarts = k == 0 || grid.follows_jump(k);
      left_over -= mode.wealth[v] * (restarts ? at[level_of(equations.variable_for(saving))][k]
                                              : grid.derivative(at[level_of(v)], k));
    }
    const Stride stride = grid.backward(k);
    target[k] = (stride.rate * stride.history(target[k + 1], target[k + 2]) + left_over) /
                (stride.rate + mode.rate);
  }
  return target;
}

Series EquationPath::excess(const Series& unknowns, DatedMeans& households) const {
  const Table at = inputs(unknowns, households);
  const Table written = equations.system.evaluate(at, grid.dates());
  Table residuals = written;
  // Where Z would grow, the goods market leans against it by twice that rate, so that errors of the
  // time steps fade. The gap that this leaves in goods is far smaller than those errors.
  for (std::size_t m = 0; m < structure.modes.size(); ++m) {
    const WalrasMode& mode = structure.modes[m];
    if (mode.rate <= 0.0) continue;
    const Series wanted = wealth_target(mode, at, written);
    for (int k = 0; k < grid.dates(); ++k) {
      households[k][target(m)] = wanted[k];
      residuals[mode.row][k] += 2.0 * mode.rate * (wealth_gap(mode, at, k) - wanted[k]);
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
  for (const auto& [condition, terms] : derivative_conditions(at)) {
    result[condition] = 0.0;
    for (const auto& term : terms) result[condition] += term.weight * at[term.input][term.date];
  }
  Series rate;
  for (const auto& [condition, terms] : rate_conditions()) {
    if (rate.empty()) rate = equations.faced.evaluate(at, grid.dates())[rate_];
    result[condition] = 0.0;
    for (const auto& [date, share] : terms) result[condition] += share * rate[date];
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

  // Each condition has the first of these forms that applies to it.
  std::vector<bool> is_replaced(unknowns.size());
  std::vector<Partial> faced_partials;
  for (const auto& [condition, terms] : rate_conditions()) {
    if (faced_partials.empty()) faced_partials = equations.faced.differentiate(at, grid.dates());
    is_replaced[condition] = true;
    for (const auto& [date, share] : terms) {
      for (const Partial& x : faced_partials) {
        if (x.output == rate_) add(condition, x.input, date, share * x.values[date]);
      }
    }
  }
  for (const auto& [condition, terms] : derivative_conditions(at)) {
    if (is_replaced[condition]) continue;
    is_replaced[condition] = true;
    for (const auto& term : terms) add(condition, term.input, term.date, term.weight);
  }
  const auto add_row = [&](int row, int input, const auto& value) {
    for (int k = 0; k < grid.dates(); ++k) {
      if (!is_replaced[k * count_ + row])
        add(k * count_ + row, input, k, weight(row, k) * value(k));
    }
  };
  for (const Partial& x : equations.system.differentiate(at, grid.dates()))
    add_row(x.output, x.input, [&](int k) { return x.values[k]; });
  for (std::size_t m = 0; m < structure.modes.size(); ++m) {
    const WalrasMode& mode = structure.modes[m];
    Series leaning = mode.wealth;
    leaning[equations.variable_for(target(m))] = -1.0;
    for (int v = 0; v < equations.variables() && mode.rate > 0.0; ++v) {
      if (leaning[v] != 0.0)
        add_row(mode.row, level_of(v), [&](int) { return 2.0 * mode.rate * leaning[v]; });
    }
  }
  return result;
}

}  // namespace hact
