#include "core/math/expression.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace hact {

int Graph::add(Node node) {
  const auto is_constant = [&](int place) { return nodes[place].op == Op::kConstant; };
  if (node.op != Op::kConstant && node.op != Op::kInput && node.op < Op::kDerivative &&
      std::all_of(node.operands.begin(), node.operands.end(), is_constant)) {
    Table values;
    bool is_literal = true;
    for (const int place : node.operands) {
      values.push_back({nodes[place].value});
      is_literal = is_literal && nodes[place].is_literal;
    }
    std::vector<const Series*> operands;
    for (const Series& value : values) operands.push_back(&value);
    Series result(1);
    evaluate(node, operands, result);
    node = {Op::kConstant, {}, 0, result[0], is_literal};
  }
  nodes.push_back(std::move(node));
  return static_cast<int>(nodes.size()) - 1;
}

std::vector<int> Graph::needed_for(const std::vector<int>& roots) const {
  std::set<int> seen(roots.begin(), roots.end());
  // Operands come before their node, so a walk downward meets all that it adds.
  for (auto place = seen.end(); place != seen.begin();) {
    const std::vector<int>& operands = nodes[*--place].operands;
    seen.insert(operands.begin(), operands.end());
  }
  return {seen.begin(), seen.end()};
}

std::vector<int> Graph::inputs_of(int root) const {
  std::set<int> inputs;
  for (const int place : needed_for({root})) {
    if (nodes[place].op == Op::kInput) inputs.insert(nodes[place].index);
  }
  return {inputs.begin(), inputs.end()};
}

void Graph::evaluate(const Node& node, const std::vector<const Series*>& operands,
                     Series& out) const {
  // A NaN must reach the result, also through a comparison.
  const auto each = [&](const auto& operation) {
    const Series &first = *operands.front(), &last = *operands.back();
    for (std::size_t k = 0; k < out.size(); ++k)
      out[k] = std::isunordered(first[k], last[k]) ? NAN : operation(first[k], last[k]);
  };
  switch (node.op) {
    case Op::kAdd:
      return each(std::plus<>());
    case Op::kSubtract:
      return each(std::minus<>());
    case Op::kMultiply:
      return each(std::multiplies<>());
    case Op::kDivide:
      return each(std::divides<>());
    case Op::kPower:
      // Means such as that of marginal utility take whole powers at every node and date.
      return each([](double x, double y) {
        return y == 2.0 ? x * x : y == -1.0 ? 1.0 / x : y == -2.0 ? 1.0 / x / x : std::pow(x, y);
      });
    case Op::kExp:
      return each([](double x, double) { return std::exp(x); });
    case Op::kExpm1:
      return each([](double x, double) { return std::expm1(x); });
    case Op::kLog:
      return each([](double x, double) { return std::log(x); });
    case Op::kLog1p:
      return each([](double x, double) { return std::log1p(x); });
    case Op::kMax:
      return each([](double x, double y) { return std::max(x, y); });
    case Op::kMin:
      return each([](double x, double y) { return std::min(x, y); });
    case Op::kLess:
      return each([](double x, double y) { return x < y ? 1.0 : 0.0; });
    case Op::kLessEqual:
      return each([](double x, double y) { return x <= y ? 1.0 : 0.0; });
    case Op::kEqual:
      return each([](double x, double y) { return x == y ? 1.0 : 0.0; });
    case Op::kIfElse:
      for (std::size_t k = 0; k < out.size(); ++k) {
        const double share = (*operands[0])[k], yes = (*operands[1])[k], no = (*operands[2])[k];
        out[k] = share == 1.0 ? yes : share == 0.0 ? no : no + share * (yes - no);
      }
      return;
    case Op::kCall: {
      Table arguments;
      for (const Series* operand : operands) arguments.push_back(*operand);
      out = functions[node.index](arguments);
      return;
    }
    case Op::kConstant:
    case Op::kInput:
    case Op::kDerivative:
    case Op::kSteady:
      return std::fill(out.begin(), out.end(), node.value);
  }
}

Rewriter::Rewriter(const Graph& source, Graph& target, Rule rule)
    : source_(source), target_(target), rule_(std::move(rule)) {
  if (&source != &target) target.functions = source.functions;
}

int Rewriter::operator()(int place) {
  if (place >= static_cast<int>(copies_.size())) copies_.resize(source_.nodes.size(), kKeep);
  if (copies_[place] != kKeep) return copies_[place];
  Node node = source_.nodes[place];
  int copy = rule_(node, *this);
  if (copy == kKeep) {
    for (int& operand : node.operands) operand = (*this)(operand);
    const bool is_same = &source_ == &target_ && node.operands == source_.nodes[place].operands;
    copy = is_same ? place : target_.add(std::move(node));
  }
  return copies_[place] = copy;
}

}  // namespace hact
