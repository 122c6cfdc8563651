#include "core/linear/linearised_one_asset.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/math/rows.h"

namespace hact {
namespace {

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
double nudge(const Model& model, const Value& value, int i, int j, double step) {
  const double rise =
      std::min(value.rise(std::max(i - 1, 0), j), value.rise(std::min(i, model.nodes() - 2), j));
  return rise * (model.parts.risky ? std::clamp(1e-3 * rise, 1e-7, step) : step);
}

}  // namespace

LinearisedOneAsset::LinearisedOneAsset(const Dynasties& steady, MeanList outputs)
    : Linearised(std::move(outputs)),
      household_(populated(steady)),
      motion_(model()),
      change_(model().field()),
      drift_change_(change_) {
  mass_ = steady.mass.resized(model().nodes());
  if (model().parts.risky) risky_change_ = change_;
  motion_.uses_two_points = steady.motion.uses_two_points;
  const Value& value = steady.household.value;
  household_.value.level = value.level.resized(model().nodes());
  household_.value.remainder = value.remainder.resized(model().nodes());
  Terms terms = steady.household.scheme.terms;
  terms.inverse_annuity = terms.discount();
  household_.scheme.face(terms);
  household_.scheme.cap = 1e300;  // It does not bind at a solution.
  behave_at(household_.value);
  linearise_own_means();
  measure_sensitivities();
  behave_at(household_.value);
}

void LinearisedOneAsset::behave_at(const Value& value) {
  household_.scheme.evaluate(value);
  behaviour_.record(household_.scheme);
  behaviour_.record_value(model(), value.level);
}

// The drift, the risky holding and what each output averages.
std::vector<Field> LinearisedOneAsset::tables_at(const Value& value) {
  behave_at(value);
  std::vector<Field> tables{behaviour_.drift, behaviour_.risky};
  for (const Mean output : outputs_) {
    tables.push_back(depends_on_choices(model(), output) ? choice_table(behaviour_, output)
                                                         : Field());
  }
  return tables;
}

// A node's choices depend on its own state's value within the scheme's reach, so one evaluation
// serves all nodes that are further apart. The last one moves all nodes together.
void LinearisedOneAsset::measure_sensitivities() {
  const int reach = model().order, period = 2 * reach + 1;
  std::vector<Sensitivity> found(outputs_.size() + 2);
  Field& steps = household_.step;
  for (int turn = 0; turn <= period; ++turn) {
    const bool together = turn == period;
    model().each([&](int i, int j) {
      steps(i, j) = together             ? kStep
                    : i % period == turn ? nudge(model(), household_.value, i, j, kStep)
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

void LinearisedOneAsset::apply(const Sensitivity& sensitivity, const Field& change,
                               Field& result) const {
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

Means LinearisedOneAsset::respond_to_value(const double* change, double* flow) {
  unpack(change, change_);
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
  pack(drift_change_, flow);
  return means;
}

const Field& LinearisedOneAsset::face(const Terms& other, Behaviour& behaviour, Field& flow) {
  Scheme& scheme = household_.scheme;
  scheme.face(other);
  scheme.evaluate(household_.value);
  behaviour.record(scheme);
  behaviour.log_equivalent = behaviour_.log_equivalent;
  motion_.follow(behaviour);
  motion_.add_net_flow(mass_, flow);
  return scheme.residual;
}

void LinearisedOneAsset::set_shifts(const Series& shifts) {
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

void LinearisedOneAsset::solve_with(BlockSolver& solver, double* x) {
  unpack(x, household_.step);
  solver.solve(household_.step);
  pack(household_.step, x);
}

}  // namespace hact
