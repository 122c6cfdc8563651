#pragma once

#include <optional>

#include "core/math/expression.h"

namespace hact {

// Where a function cannot be seen into, it has a kink if the size of its slope changes fourfold, or
// if its tangent misses by this share of its own move.
inline bool slopes_differ(double a, double b) { return a > 4.0 * b || b > 4.0 * a; }
inline constexpr double kSharpBend = 0.2;

// The derivative of one output in one input, at each point.
struct Partial {
  int output;
  int input;
  Series values;
};

// Some expressions of a graph, ready to be evaluated and differentiated at many points at once.
class Program {
 public:
  // May revise the results of the comparisons `left < right` at all points, which give `at_tie`
  // where the two are equal.
  using Comparison =
      std::function<void(const Series& left, const Series& right, bool at_tie, Series& results)>;

  Program() = default;
  Program(const Graph& graph, const std::vector<int>& outputs);

  int size() const { return static_cast<int>(outputs_.size()); }
  // In rising order: the inputs that all outputs, or one, depend on.
  std::vector<int> inputs() const;
  std::vector<int> inputs_of(int output) const { return graph_.inputs_of(outputs_[output]); }

  Table evaluate(const Table& inputs, int points, const Comparison& revise = {}) const;

  // Forward-mode automatic differentiation, over the inputs that each node depends on. It is exact
  // but for a ScalarFunction, which is differenced. At a kink it takes the branch that gives the
  // value.
  std::vector<Partial> differentiate(const Table& inputs, int points) const;

  // The first-order change of each output for changes of the inputs from `point`.
  Program linearised(const Table& point) const;

  // By output: the largest of the terms that make it up at `point`, where each input counts as at
  // least its `scale`. Rounding errors, and fair tolerances, are in proportion to it.
  Series term_sizes(const Table& point, const Series& scales) const;

  struct Crossing {
    int output;
    int point;
  };
  // The first of the points at which an output is on another side of a kink than at `origin`.
  std::optional<Crossing> first_kink(const Table& origin, const Table& inputs, int points) const;

 private:
  Table node_values(const Table& inputs, int points, const Comparison& revise = {}) const;
  // The derivative of a node in one of its operands.
  Series local_derivative(int place, int operand, const Table& values) const;
  std::vector<bool> crosses_kink(int place, const Table& origin, const Table& values) const;

  Graph graph_;
  std::vector<int> outputs_;
};

}  // namespace hact
