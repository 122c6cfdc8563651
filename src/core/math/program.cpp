#include "core/math/program.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace hact {
namespace {

constexpr double kValueNoise = 1e-9;  // Of a function that R computes, as a share of its value

// Central differences. The scale of an argument is not known, least of all near zero, so the step
// starts tiny and grows tenfold until two estimates agree, which rounding prevents at first.
Series difference(const ScalarFunction& function, Table arguments, int moved) {
  constexpr double kFirstShare = 1e-6, kFirstStep = 1e-12, kLongestShare = 1e-3, kAgreement = 1e-8;
  const Series at = arguments[moved];
  Series steps = at, best(at.size(), NAN), last = best, doubt(at.size(), INFINITY);
  for (double& step : steps) step = std::max(kFirstShare * std::abs(step), kFirstStep);
  const auto side = [&](double sign) {
    for (std::size_t k = 0; k < at.size(); ++k) arguments[moved][k] = at[k] + sign * steps[k];
    return function(arguments);
  };
  for (bool goes_on = true; std::exchange(goes_on, false);) {
    const Series high = side(1.0), low = side(-1.0);
    for (std::size_t k = 0; k < at.size(); ++k) {
      const double slope = 0.5 * (high[k] - low[k]) / steps[k];
      const double gap = std::abs(slope / last[k] - 1.0);
      if (std::isnan(best[k])) best[k] = slope;
      if (gap > 0.0 ? gap < doubt[k] : gap == 0.0 && doubt[k] > kAgreement)
        best[k] = slope, doubt[k] = gap;
      last[k] = slope;
      if (doubt[k] <= kAgreement || steps[k] >= 0.1 * kLongestShare * (std::abs(at[k]) + 1.0))
        continue;
      steps[k] *= 10.0;
      goes_on = true;
    }
  }
  return best;
}

// The derivative of `result` = x op y in x, or else in y.
double elementary_derivative(Op op, bool in_x, double x, double y, double result) {
  switch (op) {
    case Op::kAdd:
      return 1.0;
    case Op::kSubtract:
      return in_x ? 1.0 : -1.0;
    case Op::kMultiply:
      return in_x ? y : x;
    case Op::kDivide:
      return (in_x ? 1.0 : -result) / y;
    case Op::kPower:
      if (in_x) return y == 0.0 ? 0.0 : y * std::pow(x, y - 1.0);
      return result == 0.0 ? 0.0 : result * std::log(x);
    case Op::kExp:
      return result;
    case Op::kExpm1:
      return result + 1.0;
    case Op::kLog:
      return 1.0 / x;
    case Op::kLog1p:
      return 1.0 / (1.0 + x);
    case Op::kMax:
    case Op::kMin:
      return (result == x) == in_x ? 1.0 : 0.0;
    default:
      return 0.0;
  }
}

}  // namespace

Program::Program(const Graph& graph, const std::vector<int>& outputs) {
  Rewriter copy(graph, graph_, [](const Node&, Rewriter&) { return Rewriter::kKeep; });
  for (const int output : outputs) outputs_.push_back(copy(output));
}

std::vector<int> Program::inputs() const {
  std::vector<int> found;
  for (const Node& node : graph_.nodes) {
    if (node.op == Op::kInput) found.push_back(node.index);
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

Table Program::node_values(const Table& inputs, int points, const Comparison& revise) const {
  Table values(graph_.nodes.size());
  std::vector<const Series*> operands;
  for (std::size_t place = 0; place < values.size(); ++place) {
    const Node& node = graph_.nodes[place];
    if (node.op == Op::kInput) {
      values[place] = inputs[node.index];
      continue;
    }
    operands.clear();
    for (const int operand : node.operands) operands.push_back(&values[operand]);
    values[place].resize(points);
    graph_.evaluate(node, operands, values[place]);
    if (revise && (node.op == Op::kLess || node.op == Op::kLessEqual))
      revise(*operands[0], *operands[1], node.op == Op::kLessEqual, values[place]);
  }
  return values;
}

Table Program::evaluate(const Table& inputs, int points, const Comparison& revise) const {
  const Table values = node_values(inputs, points, revise);
  Table results;
  for (const int output : outputs_) results.push_back(values[output]);
  return results;
}

Series Program::local_derivative(int place, int operand, const Table& values) const {
  const Node& node = graph_.nodes[place];
  if (node.op == Op::kCall) {
    Table arguments;
    for (const int argument : node.operands) arguments.push_back(values[argument]);
    return difference(graph_.functions[node.index], std::move(arguments), operand);
  }
  const Series &first = values[node.operands.front()], &last = values[node.operands.back()];
  Series result(first.size());
  for (std::size_t k = 0; k < result.size(); ++k) {
    if (node.op == Op::kIfElse) {
      result[k] = operand == 0 ? 0.0 : operand == 1 ? first[k] : 1.0 - first[k];
    } else {
      result[k] = elementary_derivative(node.op, operand == 0, first[k], last[k], values[place][k]);
    }
  }
  return result;
}

std::vector<Partial> Program::differentiate(const Table& inputs, int points) const {
  const Table values = node_values(inputs, points);
  std::vector<std::map<int, Series>> gradients(values.size());
  for (int place = 0; place < static_cast<int>(values.size()); ++place) {
    const Node& node = graph_.nodes[place];
    if (node.op == Op::kInput) gradients[place][node.index] = Series(points, 1.0);
    for (int operand = 0; operand < static_cast<int>(node.operands.size()); ++operand) {
      if (gradients[node.operands[operand]].empty()) continue;
      const Series local = local_derivative(place, operand, values);
      for (const auto& [input, inner] : gradients[node.operands[operand]]) {
        Series& sum = gradients[place].try_emplace(input, points).first->second;
        // A branch that is not taken may have no derivative.
        for (int k = 0; k < points; ++k) sum[k] += local[k] == 0.0 ? 0.0 : local[k] * inner[k];
      }
    }
  }
  std::vector<Partial> partials;
  for (int output = 0; output < size(); ++output) {
    for (const auto& [input, slope] : gradients[outputs_[output]])
      partials.push_back({output, input, slope});
  }
  return partials;
}

Program Program::linearised(const Table& point) const {
  Program linear;
  Graph& graph = linear.graph_;
  linear.outputs_.assign(size(), graph.constant(0.0));
  for (const Partial& partial : differentiate(point, 1)) {
    const int slope = graph.constant(partial.values[0]);
    const int term = graph.apply(Op::kMultiply, {slope, graph.input(partial.input)});
    int& sum = linear.outputs_[partial.output];
    sum = sum == 0 ? term : graph.apply(Op::kAdd, {sum, term});
  }
  return linear;
}

Series Program::term_sizes(const Table& point, const Series& scales) const {
  const Table values = node_values(point, 1);
  Series sizes(values.size());
  for (int place = 0; place < static_cast<int>(values.size()); ++place) {
    const Node& node = graph_.nodes[place];
    double& size = sizes[place];
    size = std::fmax(std::abs(values[place][0]), node.op == Op::kInput ? scales[node.index] : 0.0);
    for (int operand = 0; operand < static_cast<int>(node.operands.size()); ++operand) {
      if (graph_.nodes[node.operands[operand]].op == Op::kConstant) continue;
      const double slope = local_derivative(place, operand, values)[0];
      if (std::isfinite(slope))
        size = std::fmax(size, std::abs(slope) * sizes[node.operands[operand]]);
    }
  }
  Series results;
  for (const int output : outputs_) results.push_back(sizes[output]);
  return results;
}

std::vector<bool> Program::crosses_kink(int place, const Table& origin, const Table& values) const {
  const Node& node = graph_.nodes[place];
  std::vector<bool> crosses(values[place].size());
  if (node.op < Op::kMax || node.op == Op::kIfElse) return crosses;
  if (node.op == Op::kCall) {
    Series linear(crosses.size()), gross(crosses.size());
    for (int operand = 0; operand < static_cast<int>(node.operands.size()); ++operand) {
      const double before = local_derivative(place, operand, origin)[0];
      const Series after = local_derivative(place, operand, values);
      const int own = node.operands[operand];
      for (std::size_t k = 0; k < after.size(); ++k) {
        crosses[k] = crosses[k] || slopes_differ(std::abs(before), std::abs(after[k]));
        linear[k] += before * (values[own][k] - origin[own][0]);
        gross[k] += std::abs(before * (values[own][k] - origin[own][0]));
      }
    }
    // A kink at the origin itself has the mean of its two slopes there, and a step has none.
    const double allowed =
        kSharpBend * largest_size(gross) + kValueNoise * std::abs(origin[place][0]);
    for (std::size_t k = 0; k < crosses.size(); ++k)
      crosses[k] =
          crosses[k] || std::abs(values[place][k] - origin[place][0] - linear[k]) > allowed;
    return crosses;
  }
  // Differences below this share of the largest move are noise beside a tie.
  constexpr double kNoise = 1e-3;
  const auto gap = [&](const Table& at, std::size_t k) {
    return at[node.operands[0]][k] - at[node.operands[1]][k];
  };
  double move = 0.0;
  for (std::size_t k = 0; k < crosses.size(); ++k)
    move = std::max(move, std::abs(gap(values, k) - gap(origin, 0)));
  for (std::size_t k = 0; k < crosses.size(); ++k) {
    const double own = values[place][k], first = origin[place][0];
    const bool differs = node.op >= Op::kLess ? own != first
                                              : (own == values[node.operands[0]][k]) !=
                                                    (first == origin[node.operands[0]][0]);
    crosses[k] = differs && std::abs(gap(values, k)) > kNoise * move;
  }
  return crosses;
}

std::optional<Program::Crossing> Program::first_kink(const Table& origin, const Table& inputs,
                                                     int points) const {
  const Table before = node_values(origin, 1), after = node_values(inputs, points);
  std::optional<Crossing> first;
  for (int output = 0; output < size(); ++output) {
    for (const int place : graph_.needed_for({outputs_[output]})) {
      const std::vector<bool> crosses = crosses_kink(place, before, after);
      const auto point = std::find(crosses.begin(), crosses.end(), true) - crosses.begin();
      if (point < (first ? first->point : points))
        first = Crossing{output, static_cast<int>(point)};
    }
  }
  return first;
}

}  // namespace hact
