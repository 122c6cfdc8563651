#include "core/equations/equations.h"

#include <algorithm>
#include <utility>

namespace hact {
namespace {

constexpr std::size_t kMostGuesses = 24;

// Evaluates expressions of a form in a steady state.
class SteadyValues {
 public:
  // `origin` answers for steady(), if it is not null.
  SteadyValues(const Graph& graph, Series values, SteadyValues* origin)
      : values_(std::move(values)),
        fold_(graph, folded_, [this, origin](const Node& node, Rewriter& fold) {
          if (node.op == Op::kInput) return folded_.constant(values_[node.index]);
          if (node.op == Op::kDerivative) return folded_.constant(0.0);
          if (node.op != Op::kSteady) return Rewriter::kKeep;
          const int inner = node.operands[0];
          return origin != nullptr ? folded_.constant((*origin)(inner)) : fold(inner);
        }) {}

  double operator()(int place) {
    const int constant = fold_(place);
    return folded_.nodes[constant].value;
  }

 private:
  Series values_;
  Graph folded_;
  Rewriter fold_;
};

MeanList means_read_by(const Program& program, int first_mean) {
  MeanList means;
  for (const int input : program.inputs()) {
    const int mean = variable_of(input) - first_mean;
    if (mean >= 0 && mean < kMeanPlaces) means.push_back(static_cast<Mean>(mean));
  }
  return means;
}

}  // namespace

Equations::Equations(const MarketForm& form, const MarketValues& values,
                     const MarketValues* start) {
  build(form, values, start, nullptr);
}

Equations::Equations(const MarketForm& form, const MarketValues& values, const MarketValues& start,
                     const std::vector<bool>& moves, std::vector<StatePart> parts)
    : state_parts(std::move(parts)) {
  build(form, values, &start, &moves);
}

void Equations::build(const MarketForm& form, const MarketValues& values, const MarketValues* start,
                      const std::vector<bool>* moves) {
  const bool in_time = moves != nullptr;
  centre = values.all();
  origin = start != nullptr ? start->all() : centre;
  for (const bool is_state : form.is_state)
    roles.push_back(is_state && in_time ? Role::kState : Role::kJump);
  for (std::size_t p = 0; p < values.parameters.size(); ++p)
    roles.push_back(in_time && (*moves)[p] ? Role::kGiven : Role::kConstant);
  first_mean_ = variables();
  roles.resize(first_mean_ + kMeanPlaces, Role::kMean);
  for (const auto& stock : kStocks) roles[variable_for(stock.first)] = Role::kStock;

  SteadyValues at_origin(form.graph, origin, nullptr), at_centre(form.graph, centre, &at_origin);
  Graph graph;
  std::vector<int> added;
  // The derivative of an expression is that of a further variable which equals it. Differences of
  // that, unlike the chain rule, are right across a jump.
  const auto derivative = [&](int source, int inner) {
    const std::vector<int> inputs = graph.inputs_of(inner);
    if (inputs.empty()) return graph.constant(0.0);
    const Role role = roles[variable_of(inputs[0])];
    if (graph.nodes[inner].op == Op::kInput && !is_derivative(inputs[0]) && role <= Role::kGiven)
      return graph.input(inputs[0] + 1);
    const bool is_given = std::all_of(inputs.begin(), inputs.end(), [&](int input) {
      return roles[variable_of(input)] == Role::kGiven && !is_derivative(input);
    });
    const int variable = variables();
    roles.push_back(is_given ? Role::kGiven : Role::kJump);
    centre.push_back(at_centre(source));
    origin.push_back(at_origin(source));
    if (is_given) {
      expressions_of_parameters.push_back({variable, Program(graph, {inner})});
    } else {
      added.push_back(graph.apply(Op::kSubtract, {graph.input(level_of(variable)), inner}));
    }
    return graph.input(derivative_of(variable));
  };
  Rewriter bind(form.graph, graph, [&](const Node& node, Rewriter& self) {
    if (node.op == Op::kInput) {
      return roles[node.index] == Role::kConstant ? graph.constant(centre[node.index], false)
                                                  : graph.input(level_of(node.index));
    }
    if (node.op < Op::kDerivative) return Rewriter::kKeep;
    const int inner = node.operands[0];
    if (node.op == Op::kDerivative)
      return in_time ? derivative(inner, self(inner)) : graph.constant(0.0, false);
    return start != nullptr ? graph.constant(at_origin(inner), false) : self(inner);
  });

  std::vector<int> residuals, outputs;
  for (const int residual : form.residuals) residuals.push_back(bind(residual));
  for (const FacedInput& input : form.faced) {
    outputs.push_back(roles[input.input] == Role::kConstant ? graph.constant(centre[input.input])
                                                            : graph.input(level_of(input.input)));
  }
  // A factor that was typed to a few digits is not quite 1 where nothing moves.
  for (std::size_t stock = 0; stock < kStocks.size(); ++stock) {
    const int factor = form.revaluation[stock];
    if (in_time && form.unknowns() > 0) typed_factors[stock] = at_origin(factor);
    outputs.push_back(
        in_time ? graph.apply(Op::kDivide, {bind(factor), graph.constant(typed_factors[stock])})
                : graph.constant(1.0));
  }
  residuals.insert(residuals.end(), added.begin(), added.end());
  split_derivatives(graph, residuals);
  faced_inputs = form.faced;
  face = form.face;

  // A search for a steady state starts from the user's guesses, so it keeps one at least, and
  // those that matter while they are few enough to cost less than households.
  Elimination reduced(graph, roles, residuals, outputs);
  reduced.remove_reported(in_time ? 0 : 1);
  if (in_time) reduced.remove_faced();
  reduced.remove_intermediate(in_time ? 0 : kMostGuesses);
  if (in_time) {
    const auto is_revalued = [&](int variable) {
      const int factor = outputs[factor_of(variable == variable_for(kAssets) ? 0 : 1)];
      return graph.nodes[factor].op != Op::kConstant;
    };
    for (const auto& state : reduced.promote_to_states(is_revalued))
      first_levels.push_back({state.variable, Program(graph, {state.node})});
  }
  adopt(graph, reduced, residuals);
}

// The derivative of each of `state_parts` becomes that of its states and that of a further
// variable, which is the rest of it. That is an identity whatever the loadings are.
void Equations::split_derivatives(Graph& graph, std::vector<int>& residuals) {
  for (const StatePart& part : state_parts) {
    const int rest = variables();
    roles.push_back(Role::kJump);
    centre.push_back(centre[part.variable]);
    origin.push_back(origin[part.variable]);
    int level = graph.input(level_of(rest)), derivative = graph.input(derivative_of(rest));
    for (const auto& [state, loading] : part.loadings) {
      const auto add_term = [&, weight = graph.constant(loading, false)](int& sum, int term) {
        sum = graph.apply(Op::kAdd, {sum, graph.apply(Op::kMultiply, {weight, term})});
      };
      add_term(derivative, graph.input(derivative_of(state)));
      add_term(level, graph.apply(Op::kSubtract, {graph.input(level_of(state)),
                                                  graph.constant(centre[state], false)}));
      origin[rest] -= loading * (origin[state] - centre[state]);
    }
    Rewriter split(graph, graph, [&](const Node& node, Rewriter&) {
      const bool is_it = node.op == Op::kInput && node.index == derivative_of(part.variable);
      return is_it ? derivative : Rewriter::kKeep;
    });
    for (int& residual : residuals) residual = split(residual);
    residuals.push_back(graph.apply(Op::kSubtract, {graph.input(level_of(part.variable)), level}));
  }
}

void Equations::adopt(const Graph& graph, const Elimination& reduced,
                      const std::vector<int>& residuals) {
  std::vector<int> remaining;
  for (const Elimination::Equation& equation : reduced.equations) {
    remaining.push_back(equation.node);
    rows.push_back(equation.place);
  }
  system = Program(graph, remaining);
  written = Program(graph, residuals);
  faced = Program(graph, reduced.outputs);
  for (auto x = reduced.definitions.rbegin(); x != reduced.definitions.rend(); ++x)
    definitions.push_back({x->variable, Program(graph, {x->node})});
  for (int variable = 0; variable < variables(); ++variable) {
    if (roles[variable] <= Role::kState) unknowns.push_back(variable);
  }
  reads = means_read_by(system, first_mean_);
  all_reads = means_read_by(written, first_mean_);
}

Equations Equations::linearised() const {
  Equations linear = *this;
  const Table point = at_rest(centre);
  for (Program* program : {&linear.system, &linear.written, &linear.faced})
    *program = program->linearised(point);
  for (auto* list :
       {&linear.expressions_of_parameters, &linear.first_levels, &linear.definitions}) {
    for (Definition& definition : *list) definition.value = definition.value.linearised(point);
  }
  linear.centre = linear.origin = Series(variables());
  return linear;
}

Table Equations::at_rest(const Series& levels) {
  Table point(2 * levels.size(), Series(1));
  for (std::size_t variable = 0; variable < levels.size(); ++variable)
    point[2 * variable][0] = levels[variable];
  return point;
}

Jacobian Equations::jacobian(const Program& program, const Table& point) {
  Jacobian result(program.size(), Series(point.size()));
  for (const Partial& partial : program.differentiate(point, 1))
    result[partial.output][partial.input] = partial.values[0];
  return result;
}

void Equations::define(Table& inputs, int points,
                       const std::function<Series(const Series&)>& differentiate) const {
  for (const Definition& definition : definitions) {
    for (const int input : definition.value.inputs()) {
      if (inputs[input].empty()) inputs[input] = differentiate(inputs[input - 1]);
    }
    inputs[level_of(definition.variable)] = definition.value.evaluate(inputs, points)[0];
  }
}

}  // namespace hact
