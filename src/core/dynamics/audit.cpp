#include "core/dynamics/audit.h"

#include <algorithm>
#include <cmath>

namespace hact {
namespace {

// ?market_equations states these. An equation may miss by this share of the largest move of its
// terms. The goods market, and a constraint that is relaxed, take up the error of the time steps in
// wealth, and so may miss by more.
constexpr double kEquationAccuracy = 1e-3, kGoodsAccuracy = 0.01;

// Wealth at time 0 may differ by this share of its moves from what a bounded path needs. That too
// is an error of the time steps, or else of too short a horizon.
constexpr double kWealthAccuracy = 0.05;

// Households' linear responses are no more exact than this share of the largest move of what they
// face.
constexpr double kResponseNoise = 1e-5;

// What rounding leaves of an equation, as a share of its size.
constexpr double kRounding = 1e-12;
// And what a linear solve leaves, as a share of the largest move of an unknown.
constexpr double kSolveNoise = 1e-9;

// A sawtooth counts if it turns at so many dates in a row, each time by this share of the largest
// move, over steps longer than this share of the time over which households discount.
constexpr int kSawtoothTurns = 3;
constexpr double kSawtoothShare = 2e-3, kLongStep = 0.008;

// Whether a path turns at each date after `first`, by more than `least`.
bool zigzags(const Series& x, int first, double least) {
  for (int k = first; k < first + kSawtoothTurns; ++k) {
    const double before = x[k + 1] - x[k], after = x[k + 2] - x[k + 1];
    if (before * after >= 0.0 || std::min(std::abs(before), std::abs(after)) <= least) return false;
  }
  return true;
}

// Steps that are long beside the economy's own rates can give the discrete equations a false root.
// Its path meets them exactly, and shows only as a sawtooth that no shock has.
void audit_smoothness(const EquationPath& path, const Table& variables, double noise, int audited) {
  const Equations& equations = path.equations;
  const auto move_of = [&](int v) {
    const Series& x = variables[level_of(v)];
    const auto [low, high] = std::minmax_element(x.begin(), x.begin() + audited);
    return *high - *low;
  };
  double largest = 0.0;
  for (const int v : equations.unknowns)
    largest = std::max(largest, move_of(v) / path.scales.of_variable[v]);
  const auto is_forced = [&](int first) {
    for (int v = 0; v < equations.variables(); ++v) {
      if (equations.roles[v] != Role::kGiven) continue;
      const auto x = variables[level_of(v)].begin() + first;
      const auto [low, high] = std::minmax_element(x, x + kSawtoothTurns + 2);
      if (*high - *low > kSawtoothShare * move_of(v)) return true;
    }
    return false;
  };
  for (const int v : equations.unknowns) {
    // A variable that hardly moves beside the others is all noise.
    const double size = path.scales.of_variable[v];
    const double least = kSawtoothShare * std::max(move_of(v), 0.1 * largest * size) + noise * size;
    for (int k = 0; k + kSawtoothTurns + 1 < audited; ++k) {
      const bool is_long = path.grid.step(k) * path.scales.rate > kLongStep;
      if (is_long && zigzags(variables[level_of(v)], k, least) && !is_forced(k))
        throw Failure(
            "sawtooth",
            {{"variable", v + 1}, {"date", path.grid.time(k)}, {"long_step", path.grid.step(k)}});
    }
  }
}

// The largest move of a term of Z.
double wealth_move(const EquationPath& path, const WalrasMode& mode, const Table& variables) {
  double move = 0.0;
  for (int v = 0; v < path.equations.variables(); ++v) {
    for (int k = 0; k < path.grid.dates() && mode.wealth[v] != 0.0; ++k) {
      move = std::max(
          move, std::abs(mode.wealth[v] * (variables[level_of(v)][k] - path.equations.centre[v])));
    }
  }
  return move;
}

void audit_wealth(const EquationPath& path, const Table& variables, const DatedMeans& households,
                  const Series& moves, double noise) {
  const Equations& equations = path.equations;
  for (std::size_t m = 0; m < path.structure.modes.size(); ++m) {
    const WalrasMode& mode = path.structure.modes[m];
    if (mode.rate <= 0.0) continue;
    const int place = equations.rows[mode.row];
    // Flows count too, over a twentieth of the time over which households discount.
    const double move =
        std::max(0.05 * moves[place] / path.scales.rate, wealth_move(path, mode, variables));
    const double miss =
        path.wealth_gap(mode, variables, 0) - households[0][EquationPath::target(m)];
    if (std::abs(miss) <= kWealthAccuracy * move + noise * mode.size) continue;
    const double unit = std::max(mode.wealth[equations.variable_for(kAssets)],
                                 mode.wealth[equations.variable_for(kIlliquid)],
                                 [](double a, double b) { return std::abs(a) < std::abs(b); });
    throw Failure("wealth_unbacked", {{"equation", place + 1}, {"miss", miss / unit}});
  }
}

}  // namespace

Series term_moves(const Equations& centred, const Series& centre, const Table& variables,
                  int dates) {
  Table moves(centred.written.size(), Series(dates));
  for (const Partial& x : centred.written.differentiate(Equations::at_rest(centred.centre), 1)) {
    const double rest = is_derivative(x.input) ? 0.0 : centre[variable_of(x.input)];
    for (int k = 0; k < dates && std::isfinite(x.values[0]); ++k)
      moves[x.output][k] += std::abs(x.values[0] * (variables[x.input][k] - rest));
  }
  Series largest;
  for (const Series& series : moves) largest.push_back(largest_size(series));
  return largest;
}

Table all_variables(const EquationPath& path, const Series& unknowns,
                    const DatedMeans& households) {
  const Equations& equations = path.equations;
  Table variables = path.inputs(unknowns, households);
  // A derivative that only reports is that of the path itself, and leaves out its jumps.
  for (const int variable : equations.unknowns) {
    const std::vector<int> used = equations.system.inputs();
    if (equations.roles[variable] == Role::kJump &&
        std::count(used.begin(), used.end(), derivative_of(variable)) == 0)
      variables[derivative_of(variable)].clear();
  }
  equations.define(variables, path.grid.dates(),
                   [&](const Series& levels) { return time_derivative(levels, path.grid); });
  return variables;
}

Series audit_path(const EquationPath& path, const Equations& centred, const Table& variables,
                  const DatedMeans& households, double tolerance, int audited) {
  const Equations& equations = path.equations;
  const int dates = path.grid.dates();
  const Table residuals = equations.written.evaluate(variables, dates);
  Series moves = term_moves(centred, equations.centre, variables, dates);
  const Series sizes =
      centred.written.term_sizes(Equations::at_rest(centred.centre), path.scales.of_inputs());
  double noise = std::max(tolerance, kRounding);
  const Table faced = equations.faced.evaluate(variables, dates);
  for (std::size_t j = 0; j < path.scales.of_faced.size(); ++j) {
    const auto [low, high] = std::minmax_element(faced[j].begin(), faced[j].end());
    noise =
        std::max(noise, kResponseNoise * std::min((*high - *low) / path.scales.of_faced[j], 1.0));
  }
  // One solve serves all unknowns, so the rounding of those that move reaches those that do not.
  for (const int v : equations.unknowns) {
    const auto [low, high] =
        std::minmax_element(variables[level_of(v)].begin(), variables[level_of(v)].end());
    noise =
        std::max(noise, kSolveNoise * std::min((*high - *low) / path.scales.of_variable[v], 1e3));
  }
  audit_smoothness(path, variables, noise, audited);
  audit_wealth(path, variables, households, moves, noise);

  Series accuracy(residuals.size(), kEquationAccuracy), largest(dates);
  for (const WalrasMode& mode : path.structure.modes) {
    accuracy[equations.rows[mode.row]] = kGoodsAccuracy;
    // Where goods do not move at all, the interest on wealth's moves gives the scale.
    double& move = moves[equations.rows[mode.row]];
    move = std::max(move, std::abs(mode.rate) * wealth_move(path, mode, variables));
  }
  for (const StockConstraint& constraint : path.structure.constraints) {
    if (constraint.is_relaxed()) accuracy[equations.rows[constraint.row]] = kGoodsAccuracy;
  }
  for (int k = 0; k < audited; ++k) {
    if (path.is_held(k)) continue;
    for (std::size_t row = 0; row < residuals.size(); ++row) {
      const double miss = residuals[row][k];
      if (!(std::abs(miss) <= accuracy[row] * moves[row] + noise * sizes[row])) {
        throw Failure(std::isfinite(miss) ? "equation_missed" : "equation_undefined",
                      {{"equation", row + 1},
                       {"date", path.grid.time(k)},
                       {"miss", miss},
                       {"move", moves[row]}});
      }
      if (std::abs(miss) > std::abs(largest[k]) * sizes[row]) largest[k] = miss / sizes[row];
    }
  }
  return largest;
}

}  // namespace hact
