#pragma once

// Markets written directly in C++, for the drivers that run the core without R.

#include <utility>
#include <vector>

#include "core/dynamics/linear_economy.h"
#include "core/dynamics/transition.h"

namespace hact::tools {

// A node of a form, with the operators that these markets need.
struct Expression {
  Expression apply(Op op, const Expression& other) const {
    return {graph, graph->apply(op, {place, other.place})};
  }
  Expression apply(Op op) const { return {graph, graph->apply(op, {place})}; }
  Expression number(double value) const { return {graph, graph->constant(value)}; }

  Expression operator+(const Expression& other) const { return apply(Op::kAdd, other); }
  Expression operator-(const Expression& other) const { return apply(Op::kSubtract, other); }
  Expression operator*(const Expression& other) const { return apply(Op::kMultiply, other); }
  Expression operator/(const Expression& other) const { return apply(Op::kDivide, other); }
  Expression power(double exponent) const { return apply(Op::kPower, number(exponent)); }

  Graph* graph;
  int place;
};

// A form whose first unknowns are r and w, and which has one parameter.
class FormWriter {
 public:
  explicit FormWriter(int unknowns) {
    form.is_state.resize(unknowns);
    form.faced = {{0, &Terms::r}, {1, &Terms::w}};
    form.revaluation.fill(form.graph.constant(1.0));
    form.face = [](const Table& values, DatedTerms& dated) {
      for (std::size_t k = 0; k < dated.size(); ++k) {
        for (Terms& terms : dated[k]) terms.r = values[0][k], terms.w = values[1][k];
      }
    };
  }

  Expression unknown(int place) { return {&form.graph, form.graph.input(place)}; }
  Expression parameter() { return unknown(form.unknowns()); }
  Expression mean(Mean place) { return unknown(form.unknowns() + 1 + place); }
  void equate(const Expression& left, const Expression& right) {
    form.residuals.push_back((left - right).place);
  }

  MarketForm form;
};

// Aiyagari's, with productivity as its parameter.
inline MarketForm firm_form(double alpha, double delta, double labor) {
  FormWriter market(2);
  const Expression r = market.unknown(0), tfp = market.parameter();
  const Expression intensity =
      (r.number(alpha) * tfp / (r + r.number(delta))).power(1.0 / (1.0 - alpha));
  market.equate(market.unknown(1), r.number(1.0 - alpha) * tfp * intensity.power(alpha));
  market.equate(market.mean(kAssets), intensity * r.number(labor));
  return market.form;
}

inline Population solved_again(const Population& steady, const TermsByType& terms) {
  Population copy(steady.types());
  copy.solve(terms, Control());
  return copy;
}

// After the economy's one parameter has deviated by `shock`, and has come back.
inline Transition transition_after(const Economy& economy, const TimeGrid& grid, Series shock) {
  for (double& level : shock) level += economy.market->values.parameters[0];
  TransitionProblem problem{grid,
                            {shock},
                            DatedTerms(grid.dates(), economy.terms),
                            {},
                            {economy.market->values.means, {}},
                            true};
  for (int type = 0; type < economy.households.size(); ++type)
    problem.mass.push_back(static_cast<const AgelessGroup&>(economy.households[type]).mass);
  return solve_transition(economy, problem, Control(), [](int, double) {});
}

inline Response response_to(const Economy& economy, const TimeGrid& grid, const Series& shock,
                            bool many_shocks) {
  LinearEconomy linear(economy, grid, {kAssets, kConsumption}, many_shocks, [] {});
  linear.factor();
  Response response = linear.respond({shock}, {}, true);
  linear.impulses().weights(response.variables);
  linear.remove_noise(response);
  return response;
}

}  // namespace hact::tools
