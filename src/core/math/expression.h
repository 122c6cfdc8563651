#pragma once

// Formulas as a graph of elementary operations, which is how the core receives what users write.

#include <functional>
#include <vector>

#include "core/math/dense.h"

namespace hact {

// By variable, its value at each of some points. A variable that is not needed may be empty.
using Table = std::vector<Series>;

// A function that the graph cannot see into. It has one result for each point of its arguments.
using ScalarFunction = std::function<Series(const Table& arguments)>;

// R/equations_compile.R lists these in the same order.
enum class Op {
  kConstant,
  kInput,
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kPower,
  kExp,
  kExpm1,
  kLog,
  kLog1p,
  kMax,
  kMin,
  kLess,
  kLessEqual,
  kEqual,
  kIfElse,
  kCall,
  // These two are rewritten before anything is evaluated.
  kDerivative,
  kSteady
};

struct Node {
  Op op;
  std::vector<int> operands = {};  // Places of earlier nodes
  int index = 0;                   // Of an input or a function
  double value = 0.0;              // Of a constant
  bool is_literal = true;          // Whether a constant is the same whatever the parameters
};

class Graph {
 public:
  // Each returns the place of a new node. An operation on constants becomes a constant.
  int add(Node node);
  int apply(Op op, std::vector<int> operands) { return add({op, std::move(operands)}); }
  int input(int index) { return add({Op::kInput, {}, index}); }
  int constant(double value, bool is_literal = true) {
    return add({Op::kConstant, {}, 0, value, is_literal});
  }

  // The inputs that a node depends on, in rising order.
  std::vector<int> inputs_of(int root) const;

  // The nodes that `roots` depend on, themselves included, in an order in which to evaluate them.
  std::vector<int> needed_for(const std::vector<int>& roots) const;

  // Writes a node's values at all points, given those of its operands.
  void evaluate(const Node& node, const std::vector<const Series*>& operands, Series& out) const;

  std::vector<Node> nodes;
  std::vector<ScalarFunction> functions;
};

// Copies expressions from one graph to another, or within one, with some nodes replaced.
class Rewriter {
 public:
  // Returns the node of the target that stands for a node of the source, or kKeep.
  using Rule = std::function<int(const Node&, Rewriter&)>;
  static constexpr int kKeep = -1;

  Rewriter(const Graph& source, Graph& target, Rule rule);
  int operator()(int place);

 private:
  const Graph& source_;
  Graph& target_;
  Rule rule_;
  std::vector<int> copies_;
};

}  // namespace hact
