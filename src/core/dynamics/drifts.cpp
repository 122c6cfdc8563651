#include "core/dynamics/drifts.h"

#include <algorithm>
#include <cmath>

namespace hact {
namespace {

// A root below this share of the discount rate is zero, but for the steady state's tolerance.
constexpr double kZeroRoot = 1e-4;

// The most that `direction` moves an equation, through levels or else through derivatives.
double largest_effect(const LocalMarket& market, const Series& direction, bool of_derivatives) {
  double largest = 0.0;
  for (int row = 0; row < market.equations.size(); ++row) {
    double sum = 0.0;
    for (const int v : market.equations.unknowns)
      sum += direction[v] * market.system[row][of_derivatives ? derivative_of(v) : level_of(v)];
    largest = std::max(largest, std::abs(sum) / market.scales.of_equation[row]);
  }
  return largest;
}

void carry_to_definitions(const LocalMarket& market, Drift& drift) {
  const Series& scales = market.scales.of_variable;
  const Table point = Equations::at_rest(market.equations.centre);
  for (const Equations::Definition& definition : market.equations.definitions) {
    Sum sum;
    for (const Partial& x : definition.value.differentiate(point, 1)) {
      if (!is_derivative(x.input)) sum.add(x.values[0], drift.direction[variable_of(x.input)]);
    }
    const double least = kSteadyZero * scales[definition.variable] / scales[drift.variable];
    if (!sum.vanishes(kMeantToCancel) && std::abs(sum.net) > least)
      drift.direction[definition.variable] = sum.net;
  }
}

}  // namespace

std::vector<Drift> find_drifts(const LocalMarket& market) {
  const Equations& equations = market.equations;
  const Scales& scales = market.scales;
  SumRows columns;
  Series column_sizes, row_sizes = scales.of_equation;
  row_sizes.insert(row_sizes.end(), scales.of_faced.begin(), scales.of_faced.end());
  for (const int v : equations.unknowns) {
    SumRow& column = columns.emplace_back();
    for (const Series& row : market.system) column.emplace_back(row[level_of(v)]);
    for (std::size_t j = 0; j < scales.of_faced.size(); ++j)
      column.emplace_back(market.faced[j][level_of(v)]);
    column_sizes.push_back(scales.of_variable[v]);
  }
  std::vector<Drift> drifts;
  for (const Dependence& found : dependent_unknowns(columns, column_sizes, row_sizes)) {
    Drift drift{equations.unknowns[found.row], Series(equations.variables())};
    for (int u = 0; u < equations.size(); ++u)
      drift.direction[equations.unknowns[u]] = found.weights[u];
    const double inertia = scales.rate * largest_effect(market, drift.direction, true);
    if (largest_effect(market, drift.direction, false) >= kZeroRoot * inertia) continue;
    carry_to_definitions(market, drift);
    drifts.push_back(drift);
  }
  return drifts;
}

}  // namespace hact
