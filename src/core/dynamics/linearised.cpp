#include "core/dynamics/linearised.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/distribution/revaluation.h"
#include "core/math/rows.h"

namespace hact {
namespace {

// The relative step of central differences.
constexpr double kStep = 1e-5;

// Nodes that no mass reaches add nothing, and are often most of the grid.
Model populated(const Dynasties& steady) {
  const Model& model = steady.model();
  if (model.parts.open_top()) return model;
  const auto end =
      std::upper_bound(model.wealth.begin(), model.wealth.end(), steady.wealth_reached(1e-16));
  return model.on(
      Nodes(model.wealth.begin(), end + std::min<std::ptrdiff_t>(4, model.wealth.end() - end)));
}

// A step in the value at one node that is small beside its rise on both sides. The risky holding
// depends on second differences, and needs a smaller one.
double nudge(const Model& model, const Value& value, int i, int j) {
  const double rise =
      std::min(value.rise(std::max(i - 1, 0), j), value.rise(std::min(i, model.nodes() - 2), j));
  return rise * (model.parts.risky ? std::clamp(1e-3 * rise, 1e-7, kStep) : kStep);
}

}  // namespace

Linearised::Linearised(const Dynasties& steady, MeanList outputs)
    : household_(populated(steady)),
      motion_(model()),
      mass_(steady.mass.resized(model().nodes())),
      outputs_(std::move(outputs)),
      change_(model().field()),
      drift_change_(change_) {
  if (model().parts.risky) risky_change_ = change_;
  motion_.uses_two_points = steady.motion.uses_two_points;
  const Value& value = steady.household.value;
  household_.value.level = value.level.resized(model().nodes());
  household_.value.remainder = value.remainder.resized(model().nodes());
  Terms terms = steady.household.scheme.terms;
  terms.inverse_annuity = terms.discount();
  household_.scheme.face(terms);
  household_.scheme.cap = 1e300;  // It does not bind at a solution.
  measure_sensitivities();
  household_.scheme.evaluate(household_.value);
  behaviour_.record(household_.scheme);
}

// The drift, the risky holding and what each output averages.
std::vector<Field> Linearised::tables_at(const Value& value) {
  household_.scheme.evaluate(value);
  behaviour_.record(household_.scheme);
  std::vector<Field> tables{behaviour_.drift, behaviour_.risky};
  for (const Mean output : outputs_) {
    tables.push_back(
        depends_on_choices(model(), output) ? outcome_table(model(), behaviour_, output) : Field());
  }
  return tables;
}

// A node's choices depend on its own state's value within the scheme's reach, so one evaluation
// serves all nodes that are further apart. The last one moves all nodes together.
void Linearised::measure_sensitivities() {
  const int reach = model().order, period = 2 * reach + 1;
  std::vector<Sensitivity> found(outputs_.size() + 2);
  Field& steps = household_.step;
  for (int turn = 0; turn <= period; ++turn) {
    const bool together = turn == period;
    model().each([&](int i, int j) {
      steps(i, j) = together             ? kStep
                    : i % period == turn ? nudge(model(), household_.value, i, j)
                                         : 0.0;
    });
    Value above = household_.value, below = above;
    above.add(steps, 1.0);
    below.add(steps, -1.0);
    const std::vector<Field> high = tables_at(above), low = tables_at(below);
    for (std::size_t table = 0; table < found.size(); ++table) {
      if (turn == 0) found[table].fill(Field(high[table].nodes(), high[table].rows()));
      for (int offset = -reach; offset <= reach; ++offset) {
        if (together != (offset == 0)) continue;
        const int first = together ? 0 : (turn - offset + period) % period,
                  stride = together ? 1 : period;
        for (int j = 0; j < high[table].rows(); ++j) {
          for (int i = first; i < model().nodes(); i += stride) {
            if (i + offset < 0 || i + offset >= model().nodes()) continue;
            found[table][2 + offset](i, j) =
                0.5 * (high[table](i, j) - low[table](i, j)) / steps(i + offset, j);
          }
        }
      }
    }
  }

  drift_ = std::move(found[0]);
  risky_ = std::move(found[1]);
  for (std::size_t table = 2; table < found.size(); ++table) {
    const Sensitivity& by = found[table];
    Field gradient = by[2];
    gradient.each([&](int i, int j) { gradient(i, j) *= mass_(i, j); });
    for (const int offset : {-2, -1, 1, 2}) {
      gradient.each([&](int i, int j) {
        const double weight = mass_(i, j) * by[2 + offset](i, j);
        gradient(i + offset, j) += weight;
        gradient(i, j) -= weight;
      });
    }
    gradients_.push_back(std::move(gradient));
  }
}

void Linearised::apply(const Sensitivity& sensitivity, const Field& change, Field& result) const {
  const bool wide = model().order == 2;
  result.each([&](int i, int j) {
    const double* at = change.row(j) + i;
    const auto term = [&](int offset) {
      return sensitivity[2 + offset](i, j) * (at[offset] - *at);
    };
    const double near = sensitivity[2](i, j) * *at + term(-1) + term(1);
    result(i, j) = wide ? near + term(-2) + term(2) : near;
  });
}

Means Linearised::respond_to_value(const double* change, double* flow) {
  const int nodes = model().nodes();
  for (int j = 0; j < model().states(); ++j)
    std::copy_n(change + std::ptrdiff_t{j} * nodes, nodes, change_.row(j));
  Means means{};
  const RowKernels kernels = row_kernels();
  for (std::size_t k = 0; k < outputs_.size(); ++k) {
    for (int j = 0; j < gradients_[k].rows(); ++j) {
      double product = 0.0;
      kernels.inner_products(rows_of(gradients_[k], j, 1), change_.row(j), &product);
      means[outputs_[k]] += product;
    }
  }
  apply(drift_, change_, drift_change_);
  apply(risky_, change_, risky_change_);
  motion_.follow_change(behaviour_, drift_change_, risky_change_);
  drift_change_.fill(0.0);
  motion_.add_moves(mass_, drift_change_);
  for (int j = 0; j < model().states(); ++j)
    std::copy_n(drift_change_.row(j), nodes, flow + std::ptrdiff_t{j} * nodes);
  return means;
}

Series Linearised::term_scales() const {
  Series scales = flatten(terms());
  const double income = income_scale(model(), terms());
  for (double& scale : scales) scale = scale == 0.0 ? terms().discount() : std::abs(scale);
  for (const auto rate : {&Terms::r, &Terms::premium, &Terms::borrowing_premium}) {
    scales[place_of(rate)] = std::max(scales[place_of(rate)], terms().discount());
  }
  for (const auto tax : {&Terms::labor_tax, &Terms::capital_tax, &Terms::progressivity})
    scales[place_of(tax)] = 1.0;
  for (const auto money : {&Terms::transfer, &Terms::limit_shift, &Terms::limit_speed})
    scales[place_of(money)] = income;
  return scales;
}

News Linearised::news(const Series& change_of_terms) {
  const Series base = flatten(terms()), scales = term_scales();
  double size = 0.0;
  for (std::size_t k = 0; k < base.size(); ++k)
    size = std::max(size, std::abs(change_of_terms[k]) / scales[k]);
  const double step = 0.1 * kStep / size;

  Scheme& scheme = household_.scheme;
  Field source = model().field(), flow = source;
  News result;
  Behaviour behaviour;
  for (const double sign : {1.0, -1.0}) {
    Series numbers = base;
    for (std::size_t k = 0; k < base.size(); ++k) numbers[k] += sign * step * change_of_terms[k];
    scheme.face(unflatten(numbers, terms()));
    scheme.evaluate(household_.value);
    behaviour.record(scheme);
    motion_.follow(behaviour);
    change_.fill(0.0);
    motion_.add_net_flow(mass_, change_);
    const double weight = 0.5 * sign / step;
    model().each([&](int i, int j) {
      source(i, j) += weight * scheme.residual(i, j);
      flow(i, j) += weight * change_(i, j);
    });
    add_means(result.means, weight, average(model(), behaviour, mass_, outputs_));
  }
  result.value_source = flat(source);
  result.flow = flat(flow);
  return result;
}

News Linearised::revaluation() const {
  // Small beside the narrowest cell, relative to its wealth.
  const Nodes& wealth = model().wealth;
  double step = kStep;
  for (int i = 0; i + 1 < model().nodes(); ++i) {
    step = std::min(step, 1e-2 * (wealth[i + 1] - wealth[i]) / (std::abs(wealth[i]) + 1e-300));
  }
  const Field low = revalued(wealth, mass_, 1.0 - step);
  Field change = revalued(wealth, mass_, 1.0 + step);
  News result;
  add_means(result.means, 0.5 / step, average(model(), behaviour_, change, outputs_));
  add_means(result.means, -0.5 / step, average(model(), behaviour_, low, outputs_));
  change.each([&](int i, int j) { change(i, j) = 0.5 * (change(i, j) - low(i, j)) / step; });
  result.flow = flat(change);
  return result;
}

Series Linearised::outcome(Mean output) const {
  Series table = flat(outcome_table(model(), behaviour_, output));
  const auto [lowest, highest] = std::minmax_element(table.begin(), table.end());
  const double mean =
      *lowest == *highest ? *lowest : average(model(), behaviour_, mass_, {output})[output];
  for (double& entry : table) entry -= mean;
  return table;
}

// In a Pareto tail, a small mass holds much wealth.
Series Linearised::weights(double power_of_wealth) const {
  Field table = model().field();
  const double scale = income_scale(model(), terms()) / terms().discount();
  model().each([&](int i, int j) {
    const double size = 1.0 + (model().wealth[i] - model().wealth.front()) / scale;
    const double floor = 1e-9 / (size * size);
    table(i, j) = (std::abs(mass_(i, j)) + floor) * (power_of_wealth > 0.0 ? size : 1.0 / size);
  });
  return flat(table);
}

Series Linearised::flat(const Field& field) const {
  Series numbers;
  numbers.reserve(size() + kMaxLanes);
  for (int j = 0; j < field.rows(); ++j)
    numbers.insert(numbers.end(), field.row(j), field.row(j) + field.nodes());
  return numbers;
}

void Linearised::set_shifts(const Series& shifts) {
  Scheme& scheme = household_.scheme;
  scheme.face(terms());
  scheme.evaluate(household_.value);
  for (std::size_t k = 0; k < shifts.size(); ++k) {
    value_solvers_.emplace_back(model().nodes(), model().states(), model().order);
    expectation_solvers_.emplace_back(model().nodes(), model().states(), model().order);
    model().each(
        [&](int i, int j) { scheme.system.slack(i, j) = scheme.policy.weight(i, j) + shifts[k]; });
    value_solvers_[k].factor(scheme.system);
    motion_.follow(behaviour_, shifts[k]);
    expectation_solvers_[k].factor(motion_.system);
  }
}

void Linearised::solve_with(BlockSolver& solver, double* x) {
  Field& work = household_.step;
  const std::ptrdiff_t nodes = model().nodes();
  for (int j = 0; j < work.rows(); ++j) std::copy_n(x + j * nodes, nodes, work.row(j));
  solver.solve(work);
  for (int j = 0; j < work.rows(); ++j) std::copy_n(work.row(j), nodes, x + j * nodes);
}

}  // namespace hact
