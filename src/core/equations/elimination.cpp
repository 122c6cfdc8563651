#include "core/equations/elimination.h"

#include <algorithm>
#include <utility>

namespace hact {
namespace {

bool has(const std::vector<int>& places, int place) {
  return std::find(places.begin(), places.end(), place) != places.end();
}

}  // namespace

Elimination::Elimination(Graph& graph, std::vector<Role>& roles, const std::vector<int>& residuals,
                         std::vector<int> seen_outputs)
    : outputs(std::move(seen_outputs)), graph_(graph), roles_(roles) {
  for (const int node : residuals)
    equations.push_back({static_cast<int>(equations.size()), node, graph_.inputs_of(node)});
}

int Elimination::readers(int input) const {
  return static_cast<int>(std::count_if(equations.begin(), equations.end(),
                                        [&](const Equation& x) { return has(x.inputs, input); }));
}

std::vector<int> Elimination::faced_inputs() const {
  std::vector<int> inputs;
  for (const int place : graph_.needed_for(outputs)) {
    if (graph_.nodes[place].op == Op::kInput) inputs.push_back(graph_.nodes[place].index);
  }
  return inputs;
}

// The expression for `input` at which `node` equals `target`, or zero without one. It undoes one
// operation at a time, so the input must appear once. Dividing by what may be zero, or taking its
// log, would change the equation, and is left to variables that have no other.
std::optional<int> Elimination::isolate(int place, int input, std::optional<int> target,
                                        bool may_divide) {
  const Node node = graph_.nodes[place];
  const auto wanted = [&] { return target ? *target : graph_.constant(0.0); };
  if (node.op == Op::kInput) return wanted();
  const auto reads = [&](int operand) { return has(graph_.inputs_of(operand), input); };
  if (std::count_if(node.operands.begin(), node.operands.end(), reads) != 1) return std::nullopt;
  const bool is_first = reads(node.operands.front());
  const int inner = is_first ? node.operands.front() : node.operands.back();
  const int other = is_first ? node.operands.back() : node.operands.front();
  const auto then = [&](Op op, std::vector<int> operands) {
    return isolate(inner, input, graph_.apply(op, std::move(operands)), may_divide);
  };
  switch (node.op) {
    case Op::kAdd:
      return then(Op::kSubtract, {wanted(), other});
    case Op::kSubtract:
      if (!target) return isolate(inner, input, other, may_divide);
      return is_first ? then(Op::kAdd, {*target, other}) : then(Op::kSubtract, {other, *target});
    case Op::kMultiply: {
      const Node factor = graph_.nodes[other];
      const bool is_safe = factor.op == Op::kConstant && factor.is_literal && factor.value != 0.0;
      return is_safe || may_divide ? then(Op::kDivide, {wanted(), other}) : std::nullopt;
    }
    case Op::kDivide:
      if (is_first) return then(Op::kMultiply, {wanted(), other});
      return may_divide ? then(Op::kDivide, {other, wanted()}) : std::nullopt;
    case Op::kLog:
      return then(Op::kExp, {wanted()});
    case Op::kLog1p:
      return then(Op::kExpm1, {wanted()});
    case Op::kExp:
      return may_divide ? then(Op::kLog, {wanted()}) : std::nullopt;
    default:
      return std::nullopt;
  }
}

void Elimination::substitute(int variable, int definition) {
  Rewriter rewrite(graph_, graph_, [&](const Node& node, Rewriter&) {
    const bool is_it = node.op == Op::kInput && node.index == level_of(variable);
    return is_it ? definition : Rewriter::kKeep;
  });
  for (Equation& equation : equations) {
    if (!has(equation.inputs, level_of(variable))) continue;
    equation.node = rewrite(equation.node);
    equation.inputs = graph_.inputs_of(equation.node);
  }
  for (int& output : outputs) output = rewrite(output);
}

// Equations of the form `x ~ ...` go first, since their writer meant them as definitions of x.
void Elimination::remove_where(const Test& allows, bool only_reported, std::size_t least) {
  const auto remove = [&](std::size_t row, int input) {
    const int variable = variable_of(input);
    if (is_derivative(input) || roles_[variable] != Role::kJump || equations.size() <= least ||
        !allows(variable, equations[row]) || readers(derivative_of(variable)) > 0) {
      return false;
    }
    const std::optional<int> node = isolate(equations[row].node, input, {}, only_reported);
    if (!node) return false;
    equations.erase(equations.begin() + static_cast<std::ptrdiff_t>(row));
    definitions.push_back({variable, *node});
    roles_[variable] = Role::kDefined;
    substitute(variable, *node);
    return true;
  };
  for (const bool left_side_only : {true, false}) {
    for (std::size_t before = 0; std::exchange(before, equations.size()) != equations.size();) {
      for (std::size_t row = equations.size(); row-- > 0;) {
        const Node& residual = graph_.nodes[equations[row].node];
        if (residual.op != Op::kSubtract) continue;
        const Node& left = graph_.nodes[residual.operands[0]];
        std::vector<int> candidates = equations[row].inputs;
        if (left_side_only) candidates.assign(left.op == Op::kInput ? 1 : 0, left.index);
        for (const int input : candidates) {
          if (remove(row, input)) break;
        }
      }
    }
  }
}

void Elimination::remove_reported(std::size_t least) {
  const std::vector<int> faced = faced_inputs();
  remove_where(
      [&](int variable, const Equation&) {
        return !has(faced, level_of(variable)) && readers(level_of(variable)) == 1;
      },
      true, least);
}

// Households' terms at a date must follow smoothly from that date's unknowns, since their Jacobians
// in those are found once.
void Elimination::remove_faced() {
  remove_where(
      [&](int variable, const Equation& equation) {
        const std::vector<int> faced = faced_inputs();
        if (!has(faced, level_of(variable))) return false;
        int added = 0;
        for (const int input : equation.inputs) {
          const Role role = roles_[variable_of(input)];
          if (role == Role::kGiven) continue;
          if (is_derivative(input) || role == Role::kStock || role == Role::kMean) return false;
          added += has(faced, input) ? 0 : 1;
        }
        const std::vector<int> nodes = graph_.needed_for({equation.node});
        return added <= 1 && std::none_of(nodes.begin(), nodes.end(), [&](int place) {
                 return graph_.nodes[place].op >= Op::kMax;
               });
      },
      false);
}

// An equation that reads a flow of households stays, since it may be the goods market.
void Elimination::remove_intermediate(std::size_t least) {
  const std::vector<int> faced = faced_inputs();
  remove_where(
      [&](int variable, const Equation& equation) {
        return !has(faced, level_of(variable)) &&
               std::none_of(equation.inputs.begin(), equation.inputs.end(),
                            [&](int input) { return roles_[variable_of(input)] == Role::kMean; });
      },
      false, least);
}

std::vector<Elimination::Definition> Elimination::promote_to_states(
    const std::function<bool(int)>& is_revalued) {
  const auto is_predetermined = [&](int input) {
    const Role role = roles_[variable_of(input)];
    return !is_derivative(input) && (role == Role::kState || role == Role::kGiven ||
                                     (role == Role::kStock && !is_revalued(variable_of(input))));
  };
  std::vector<Definition> promoted;
  for (std::size_t before = 1; std::exchange(before, promoted.size()) != promoted.size();) {
    for (const Equation& equation : equations) {
      std::vector<int> others = equation.inputs;
      others.erase(std::remove_if(others.begin(), others.end(), is_predetermined), others.end());
      if (others.size() != 1 || is_derivative(others[0])) continue;
      const int variable = variable_of(others[0]);
      if (roles_[variable] != Role::kJump || readers(derivative_of(variable)) == 0) continue;
      const std::optional<int> node = isolate(equation.node, others[0], {}, true);
      if (!node) continue;
      promoted.push_back({variable, *node});
      roles_[variable] = Role::kState;
    }
  }
  return promoted;
}

}  // namespace hact
