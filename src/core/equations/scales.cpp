#include "core/equations/scales.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace hact {
namespace {

// What counts as the size of a number that is zero, as a share of its natural unit.
constexpr double kLeastShare = 0.01;

// An unknown's scale is at least this share of how far it would move if each term of the equations
// moved by its own size.
constexpr double kResponseShare = 0.1;

// Coefficients are blurred by this share. Otherwise an unknown that equations leave free, or all
// but free, would get a scale so large that any miss passed for small.
constexpr double kBlur = 0.1;

// Numbers in no special relation to each other, from the golden ratio.
double generic(int k) {
  const double turns = 0.6180339887498949 * (k + 1) * (k + 3);
  return 0.5 + (turns - std::floor(turns));
}

bool is_rate(double Terms::*term) {
  return term == &Terms::r || term == &Terms::rho || term == &Terms::premium ||
         term == &Terms::mortality || term == &Terms::borrowing_premium;
}

double mean_scale(Mean mean, double level, double consumption, double rate) {
  if (mean >= kMeanCount) return level == 0.0 ? 1.0 : std::abs(level);
  const bool is_stock = mean == kAssets || mean == kIlliquid || mean == kRisky;
  const bool is_money = mean != kLabor && mean != kHours;
  return std::abs(level) + kLeastShare * (is_stock   ? consumption / rate
                                          : is_money ? consumption
                                                     : 1.0);
}

double faced_scale(double Terms::*term, double level, double consumption, double rate) {
  if (is_rate(term)) return rate;
  if (term == &Terms::transfer) return consumption;
  const bool is_tax =
      term == &Terms::labor_tax || term == &Terms::capital_tax || term == &Terms::progressivity;
  return is_tax ? 1.0 : std::max(std::abs(level), kLeastShare * std::min(consumption, 1.0));
}

// How far each unknown moves when the equations are disturbed by the sizes of their terms. Only its
// order of magnitude matters, so households' Jacobian is made up, and so is the frequency.
Series made_up_response(const Equations& equations, const Scales& scales, const Jacobian& system,
                        const Jacobian& faced, const Series& sizes, int draw) {
  const int count = equations.size();
  int next = 97 * draw;
  std::vector<Series> households(equations.reads.size(), Series(count));
  for (std::size_t m = 0; m < households.size(); ++m) {
    const double size = scales.of_variable[equations.variable_for(equations.reads[m])];
    for (std::size_t j = 0; j < scales.of_faced.size(); ++j) {
      const double slope = generic(next++) * size / scales.of_faced[j];
      for (int u = 0; u < count; ++u)
        households[m][u] += slope * faced[j][level_of(equations.unknowns[u])];
    }
  }
  const double frequency = scales.rate * (2.0 + generic(next++));
  Square matrix(count);
  Series right(count);
  for (int row = 0; row < count; ++row) {
    double weight = sizes[row];
    for (int u = 0; u < count; ++u) {
      const int variable = equations.unknowns[u];
      double& entry = matrix(row, u);
      entry = system[row][level_of(variable)] + frequency * system[row][derivative_of(variable)];
      for (std::size_t m = 0; m < households.size(); ++m)
        entry +=
            system[row][level_of(equations.variable_for(equations.reads[m]))] * households[m][u];
      if (entry != 0.0) entry *= 1.0 + kBlur * (generic(next) - 1.0);
      ++next;
      weight = std::max(weight, std::abs(entry) * scales.of_variable[variable]);
    }
    if (weight == 0.0) weight = 1.0;
    for (int u = 0; u < count; ++u) matrix(row, u) /= weight;
    right[row] = generic(next++) * (row % 2 == draw % 2 ? 1.0 : -1.0) * sizes[row] / weight;
  }
  return solve_dense(matrix, right);
}

}  // namespace

Scales::Scales(const Equations& equations, const Series& levels, double discount,
               const Series& moves)
    : rate(discount), of_variable(levels.size()) {
  const double consumption = std::abs(levels[equations.variable_for(kConsumption)]);
  for (int v = 0; v < equations.variables(); ++v) {
    const Role role = equations.roles[v];
    of_variable[v] = std::max(std::abs(levels[v]), moves.empty() ? 0.0 : moves[v]);
    if (role == Role::kGiven && of_variable[v] == 0.0) of_variable[v] = kLeastShare;
    if (role != Role::kStock && role != Role::kMean) continue;
    const auto mean = static_cast<Mean>(v - equations.variable_for(kAssets));
    of_variable[v] = mean_scale(mean, levels[v], consumption, rate);
  }
  const Table point = Equations::at_rest(levels), seen = equations.faced.evaluate(point, 1);
  for (std::size_t j = 0; j < equations.faced_inputs.size(); ++j)
    of_faced.push_back(faced_scale(equations.faced_inputs[j].term, seen[j][0], consumption, rate));

  const Jacobian system = Equations::jacobian(equations.system, point);
  const Jacobian faced = Equations::jacobian(equations.faced, point);
  // A rate that happens to be zero has its natural size all the same.
  for (std::size_t j = 0; j < of_faced.size(); ++j) {
    const FacedInput& input = equations.faced_inputs[j];
    if (is_rate(input.term)) of_variable[input.input] = std::max(of_variable[input.input], rate);
  }
  const Series sizes = equations.system.term_sizes(point, of_inputs());
  // The median of three, since one made-up system can be nearly singular by chance.
  std::array<Series, 3> responses;
  for (int draw = 0; draw < 3 && equations.size() > 0; ++draw)
    responses[draw] = made_up_response(equations, *this, system, faced, sizes, draw);
  for (int u = 0; u < equations.size(); ++u) {
    std::array<double, 3> found{};
    for (int draw = 0; draw < 3; ++draw)
      found[draw] = std::isfinite(responses[draw][u]) ? std::abs(responses[draw][u]) : 0.0;
    std::sort(found.begin(), found.end());
    const int variable = equations.unknowns[u];
    double& scale = of_variable[variable];
    scale = std::max(scale, kResponseShare * found[1]);
    if (scale == 0.0) scale = kResponseShare;
    // Households cannot bear a move in a rate that is large beside the discount rate.
    double most = INFINITY;
    for (std::size_t j = 0; j < of_faced.size(); ++j) {
      if (is_rate(equations.faced_inputs[j].term))
        most = std::min(most, rate / std::abs(faced[j][level_of(variable)]));
    }
    if (kLeastShare * most < scale) scale = most;
  }
  of_equation = equations.system.term_sizes(point, of_inputs());
  for (double& size : of_equation) size = size > 0.0 && std::isfinite(size) ? size : 1.0;
}

Series Scales::of_inputs() const {
  Series scales;
  for (const double scale : of_variable) scales.insert(scales.end(), {scale, rate * scale});
  return scales;
}

void Scales::define(const Equations& equations, const Series& levels) {
  const Table point = Equations::at_rest(levels);
  Series scales = of_inputs();
  for (const Equations::Definition& definition : equations.definitions) {
    const int variable = definition.variable;
    of_variable[variable] = scales[level_of(variable)] =
        definition.value.term_sizes(point, scales)[0];
    scales[derivative_of(variable)] = rate * of_variable[variable];
  }
}

}  // namespace hact
