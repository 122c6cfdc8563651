#pragma once

// The paper's monotone scheme, vectorised along the grid. One source file per instruction set
// includes it. A step to a neighbouring node counts as a jump, like a switch of state:
//   0 = max over c of rho B(1 - 1 / psi, log c - l_i) + sum of q_ik(c) B(1 - gamma, l_k - l_i),
// with state constraints at both ends and consumption capped.

#include "core/scheme/residual.h"

namespace hact::HACT_KERNELS {

// The cells around a tile's nodes. Entry k lies below the tile's node k and entry k + 1 above it.
struct Cells {
  double tilt[kTile + kMaxLanes];   // (1 - gamma) times the rise of the value
  double ratio[kTile + kMaxLanes];  // V at the upper end over V at the lower end
  double slope[kTile + kMaxLanes];  // Seen from the lower end
  double log_slope[kTile + kMaxLanes];
};

HACT_INLINE void measure_cells(const Scheme& scheme, const Value& value, int j, int first,
                               int count, Cells& cells) {
  const double power = nonzero(scheme.model.preferences.risk_power());
  const double inverse_power = 1.0 / power;
  for (int k = 0; k <= count; k += kLanes) {
    const int i = first + k - 1;
    const Lanes inverse_step = load(scheme.stencil.inverse_step.row(0) + i);
    const Lanes tilt =
        select(inverse_step > Lanes{}, difference(value, i, j, i + 1, j) * power, Lanes{});
    const Growth growth = exponential(tilt);
    store(cells.tilt + k, tilt);
    store(cells.ratio + k, growth.exp);
    store(cells.slope + k, growth.expm1 * inverse_power * inverse_step);
  }
  for (int k = 0; k <= count; k += kLanes) {
    store(cells.log_slope + k, logarithm(load(cells.slope + k)));
  }
}

HACT_INLINE void optimise(Scheme& scheme, const Tastes& tastes, const Field& level, int j,
                          int first, int count, const Cells& cells) {
  const double* inverse_step = scheme.stencil.inverse_step.row(0);
  const double* cash = scheme.budget.cash.row(j);
  double* log_cash = scheme.at_zero_saving.row(j);
  Policy& policy = scheme.policy;
  for (int i = first; !scheme.knows_zero_saving && i < first + count; i += kLanes) {
    store(log_cash + i, logarithm(load(cash + i)));
  }
  for (int k = 0; k < count; k += kLanes) {
    const int i = first + k;
    const Margin forward{load(cells.slope + k + 1), load(cells.log_slope + k + 1),
                         load(inverse_step + i) > Lanes{}};
    const Margin backward{load(cells.slope + k) / load(cells.ratio + k),
                          load(cells.log_slope + k) - load(cells.tilt + k),
                          load(inverse_step + i - 1) > Lanes{}};
    const UpwindChoice choice = choose(tastes, load(level.row(j) + i), load(cash + i),
                                       load(log_cash + i), forward, backward);
    store(policy.save.row(j) + i, choice.save);
    store(policy.dissave.row(j) + i, choice.dissave);
    store(policy.flow.row(j) + i, choice.felicity.flow);
    store(policy.weight.row(j) + i, choice.felicity.weight);
  }
}

HACT_INLINE void add_drift(Scheme& scheme, const Value& value, int j, int first, int count,
                           const Cells& cells) {
  const double* inverse_step = scheme.stencil.inverse_step.row(0);
  const Policy& policy = scheme.policy;
  for (int k = 0; k < count; k += kLanes) {
    const int i = first + k;
    const Felicity felicity{load(policy.flow.row(j) + i), load(policy.weight.row(j) + i)};
    const Lanes save = load(policy.save.row(j) + i);
    const Lanes dissave = load(policy.dissave.row(j) + i) / load(cells.ratio + k);
    const Lanes gain = save * load(cells.slope + k + 1), loss = dissave * load(cells.slope + k);
    start_residual(scheme, value, i, j, felicity, gain, loss);
    store(scheme.system.up.row(j) + i, save * load(inverse_step + i) * load(cells.ratio + k + 1));
    store(scheme.system.down.row(j) + i, dissave * load(inverse_step + i - 1));
  }
}

HACT_TARGET static double evaluate_upwind(Scheme& scheme, const Value& value,
                                          const Evaluation& how) {
  const Tastes tastes(scheme.model.preferences, scheme.terms.weight(), scheme.cap);
  const Field& level = how.aggregator_level != nullptr ? *how.aggregator_level : value.level;
  const int nodes = scheme.model.nodes(), states = scheme.model.states();
  Cells cells{};
  Lanes worst{};
  for (int first = 0; first < nodes; first += kTile) {
    const int count = std::min(kTile, nodes - first);
    for (int j = 0; j < states; ++j) {
      measure_cells(scheme, value, j, first, count, cells);
      if (how.optimise) optimise(scheme, tastes, level, j, first, count, cells);
      add_drift(scheme, value, j, first, count, cells);
    }
    worst = finish_tile(scheme, value, first, count, worst);
  }
  scheme.knows_zero_saving = scheme.knows_zero_saving || how.optimise;
  return largest(worst);
}

SchemeKernel upwind_kernel() { return evaluate_upwind; }

}  // namespace hact::HACT_KERNELS
