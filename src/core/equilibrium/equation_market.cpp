#include "core/equilibrium/equation_market.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/math/null_space.h"

namespace hact {

EquationMarket::EquationMarket(const MarketForm& form, const MarketValues& guess, TermsByType own,
                               const MarketValues* origin)
    : equations(form, guess, origin), own_(std::move(own)), guess_(guess) {
  sizes = Scales(equations, equations.centre, rate_unit(own_)).of_equation;
}

Series EquationMarket::levels(const Point& unknowns, const Means& households) const {
  Series values = equations.centre;
  for (int u = 0; u < equations.size(); ++u) values[equations.unknowns[u]] = unknowns[u];
  std::copy(households.begin(), households.end(), &values[equations.variable_for(kAssets)]);
  return values;
}

// Consumption gives the scale of money.
MeanList EquationMarket::reads() const { return joined(equations.reads, {kConsumption}); }

TermsByType EquationMarket::terms(const Point& unknowns) const {
  std::vector<TermsByType> result{own_};
  equations.face(equations.faced.evaluate(Equations::at_rest(levels(unknowns, {})), 1), result);
  return result[0];
}

Point EquationMarket::excess(const Point& unknowns, const Means& households) const {
  Point result;
  for (const Series& row :
       equations.system.evaluate(Equations::at_rest(levels(unknowns, households)), 1)) {
    result.push_back(row[0] / sizes[result.size()]);
  }
  return result;
}

std::optional<MarketJacobian> EquationMarket::jacobian(const Point& unknowns,
                                                       const Means& households) const {
  const Series at = levels(unknowns, households);
  const Jacobian system = Equations::jacobian(equations.system, Equations::at_rest(at));
  const Scales scales(equations, at, rate_unit(terms(unknowns)));
  const std::vector<int> faced = equations.faced.inputs();
  const int count = equations.size();
  MarketJacobian result{Square(count), std::vector<Means>(count), {}, {}, {}};
  for (int u = 0; u < count; ++u) {
    const int input = level_of(equations.unknowns[u]);
    for (int row = 0; row < count; ++row)
      result.by_unknown(row, u) = system[row][input] / sizes[row];
    for (const Mean mean : equations.reads)
      result.by_mean[u][mean] = system[u][level_of(equations.variable_for(mean))] / sizes[u];
    result.units.push_back(scales.of_variable[equations.unknowns[u]]);
    result.sizes.push_back(scales.of_equation[u] / sizes[u]);
    result.is_faced.push_back(std::count(faced.begin(), faced.end(), input) > 0);
  }
  return result;
}

// The nearest point at which the equations that read no mean hold, with rates as they are. It takes
// least-norm steps of Gauss and Newton, which need no solve of households.
Point EquationMarket::with_own_equations_met(Point guess) const {
  constexpr int kMostSteps = 20;
  constexpr double kLongestStep = 0.5, kMet = 1e-3, kRidge = 1e-10;
  const int count = equations.size();
  Point given = guess;
  const Series scales = Scales(equations, equations.centre, rate_unit(own_)).of_variable;
  Point units;
  for (const int variable : equations.unknowns) {
    const auto is_rate = [&](const FacedInput& x) {
      return x.input == variable && (x.term == &Terms::r || x.term == &Terms::rho);
    };
    const auto& faced = equations.faced_inputs;
    units.push_back(std::any_of(faced.begin(), faced.end(), is_rate) ? 0.0 : scales[variable]);
  }
  for (int step = 0; step < kMostSteps; ++step) {
    const Jacobian system =
        Equations::jacobian(equations.system, Equations::at_rest(levels(guess, guess_.means)));
    Point misses = excess(guess, guess_.means);
    Square scaled(count), normal(count);
    for (int row = 0; row < count; ++row) {
      const bool is_own = !reads_means(row);
      if (!is_own) misses[row] = 0.0;
      for (int u = 0; u < count && is_own; ++u)
        scaled(u, row) = system[row][level_of(equations.unknowns[u])] * units[u] / sizes[row];
      for (int other = 0; other <= row; ++other) {
        normal(row, other) = normal(other, row) =
            std::inner_product(&scaled(0, row), &scaled(0, row) + count, &scaled(0, other),
                               row == other ? kRidge : 0.0);
      }
    }
    const Point change = multiply(scaled, solve_dense(normal, misses));
    const double longest = largest_size(change);
    if (!std::isfinite(longest)) return given;
    if (longest < kMet) break;
    for (int u = 0; u < count; ++u)
      guess[u] -= std::min(1.0, kLongestStep / longest) * change[u] * units[u];
  }
  return guess;
}

bool EquationMarket::reads_means(int row) const {
  const std::vector<int> inputs = equations.system.inputs_of(row);
  return std::any_of(inputs.begin(), inputs.end(), [&](int input) {
    return equations.roles[variable_of(input)] >= Role::kStock;
  });
}

// The user's guess, and others on the side of the discount rate where wealth settles.
std::vector<Point> EquationMarket::own_guesses() const {
  Point first;
  for (const int variable : equations.unknowns) first.push_back(equations.centre[variable]);
  std::vector<Point> guesses{first};
  if (const Point met = with_own_equations_met(first); met != first) guesses.push_back(met);
  const auto set = [&](double Terms::*term, double value) {
    Point guess = first;
    for (const FacedInput& faced : equations.faced_inputs) {
      const auto place =
          std::find(equations.unknowns.begin(), equations.unknowns.end(), faced.input);
      if (faced.term == term && place != equations.unknowns.end())
        guess[place - equations.unknowns.begin()] = value;
    }
    if (guess != first) guesses.push_back(guess);
  };
  const TermsByType at_first = terms(first);
  const double unit = rate_unit(at_first), r = at_first[0].r;
  for (const double share : {0.8, 0.3, -0.2, 0.02}) set(&Terms::r, share * unit);
  constexpr double kLeastGap = 0.004;  // Between rho and a return near zero
  for (const double gap : {0.25, 1.0})
    set(&Terms::rho, std::max(r, 0.0) + gap * std::max(std::abs(r), kLeastGap));
  return guesses;
}

Point EquationMarket::complete(const Point& unknowns, const Means& households) const {
  Table point = Equations::at_rest(levels(unknowns, households));
  equations.define(point, 1);
  Point all;
  for (std::size_t u = 0; u < guess_.unknowns.size(); ++u) all.push_back(point[2 * u][0]);
  return all;
}

Square EquationMarket::in_typical_sizes(const Lead& lead) const {
  const Point there = jacobian(lead.unknowns, lead.means).value_or(MarketJacobian()).sizes;
  Square scaled = lead.slopes;
  for (int row = 0; row < scaled.size; ++row) {
    for (int u = 0; u < scaled.size; ++u) scaled(row, u) /= there[row];
  }
  return scaled;
}

// Derivatives can vanish by chance at a round guess, so they are taken at two points beside it.
std::vector<int> EquationMarket::repeated_equations() const {
  constexpr double kExactlyCancelled = 1e-9;
  const Scales scales(equations, equations.centre, rate_unit(own_));
  std::vector<int> places;
  for (const double shift : {0.01, -0.017}) {
    Series at = equations.centre;
    for (std::size_t v = 0; v < at.size(); ++v)
      at[v] += shift * scales.of_variable[v] * std::sqrt(2.0 + static_cast<double>(v % 17));
    SumRows rows(equations.size());
    for (const Partial& partial : equations.system.differentiate(Equations::at_rest(at), 1)) {
      if (!std::isfinite(partial.values[0])) return {};
      const int variable = variable_of(partial.input);
      for (SumRow& row : rows) row.resize(at.size());
      rows[partial.output][variable] =
          partial.values[0] * scales.of_variable[variable] / sizes[partial.output];
    }
    const std::vector<Dependence> found = dependent_rows(std::move(rows), kExactlyCancelled, 0.0);
    if (found.empty()) return {};
    places.clear();
    for (int row = 0; row < equations.size(); ++row) {
      if (found[0].weights[row] != 0.0) places.push_back(equations.rows[row]);
    }
  }
  return places;
}

}  // namespace hact
