#pragma once

// The second-order scheme, vectorised along the grid. One source file per instruction set includes
// it. It differences the certainty equivalent u, which is nearly linear in wealth, at three upwind
// points. The slope is extrapolated in logs, so it stays positive. As in the paper, saving and
// dissaving are chosen separately, and where both pay, zero saving is subtracted once.

#include <limits>

#include "core/scheme/ageing.h"
#include "core/scheme/hours.h"
#include "core/scheme/portfolio.h"

namespace hact::HACT_KERNELS {

// The plans and their worth on a vector of nodes.
struct Moves {
  Lanes save;
  Lanes dissave;
  Lanes gain;  // Of saving: its speed times the slope ahead
  Lanes loss;
  Felicity felicity;
  Lanes hours;
  Lanes earnings;
};

template <class Choice>
HACT_INLINE Moves choose_moves(const Scheme& scheme, const Tastes& tastes, const Choice& choice,
                               int i, Lanes level, Lanes cash, const Plan& saver,
                               const Plan& spender) {
  const Lanes zero{};
  const Mask has_above = load(scheme.stencil.inverse_step.row(0) + i) > zero;
  const Mask has_below = load(scheme.stencil.inverse_step.row(0) + i - 1) > zero;
  const Mask saves = has_above & (saver.spending < cash);
  Mask dissaves = has_below & (spender.spending > cash);
  // Beyond an open top u goes on in a line, so the slope behind serves both directions.
  if (scheme.model.parts.open_top()) dissaves |= has_below & ~has_above;

  Plan plan = select<Choice>(dissaves, spender, saver), idle{};
  const Mask stays = (has_above | has_below) & ~(saves | dissaves), both = saves & dissaves;
  if (any(stays | both)) {
    idle = choice.at_zero_saving(i, cash, stays | both);
    plan = select<Choice>(stays, idle, plan);
  }
  const Worth worth = worth_of(tastes, plan, level);
  Moves moves{select(saves, cash - saver.spending, zero),
              select(dissaves, spender.spending - cash, zero),
              zero,
              zero,
              worth.felicity,
              plan.hours,
              plan.earnings};
  moves.gain = select(saves, moves.save * worth.slope, zero);
  moves.loss = select(dissaves, moves.dissave * worth.slope, zero);
  if (any(both)) {
    const Worth saving = worth_of(tastes, saver, level), unmoved = worth_of(tastes, idle, level);
    moves.gain = select(both, moves.save * saving.slope, moves.gain);
    moves.felicity.flow += select(both, saving.felicity.flow - unmoved.felicity.flow, zero);
    moves.felicity.weight += select(both, saving.felicity.weight - unmoved.felicity.weight, zero);
    moves.hours += select(both, saver.hours - idle.hours, zero);
    moves.earnings += select(both, saver.earnings - idle.earnings, zero);
  }
  return moves;
}

// The derivatives of the drift's term in the values at the two nodes on each side.
HACT_INLINE void store_rates(Scheme& scheme, int i, int j, const Slopes& slopes, int at,
                             const Moves& moves) {
  const double* inverse_growth = slopes.inverse_growth + at;
  const Lanes up = load(scheme.stencil.reach_up.row(0) + i) * load(slopes.bend_by_drop + at + 1);
  const Lanes down =
      load(scheme.stencil.reach_down.row(0) + i) * load(slopes.bend_by_drop + at - 1);
  const Lanes next = load(inverse_growth + 1), lowest = load(inverse_growth - 2);
  JumpSystem& system = scheme.system;
  store(system.up.row(j) + i, moves.gain * ((1.0 + up) * (1.0 + load(inverse_growth)) + up * next));
  store(system.far_up.row(j) + i, -moves.gain * up * (1.0 + next));
  store(system.down.row(j) + i,
        moves.loss * ((1.0 + down) * load(inverse_growth - 1) + down * (1.0 + lowest)));
  store(system.far_down.row(j) + i, -moves.loss * down * lowest);
}

template <class Choice>
HACT_INLINE void add_moves(Scheme& scheme, const Tastes& tastes, const Value& value, int j,
                           int first, int count, const Slopes& slopes) {
  const Choice choice(scheme, j);
  const Stencil& stencil = scheme.stencil;
  Policy& policy = scheme.policy;
  // Short loops let the processor overlap their iterations, so the plans get one of their own.
  Plan savers[kTile / kLanes], spenders[kTile / kLanes];
  for (int k = 0; k < count; k += kLanes) {
    const int i = first + k, at = k + Slopes::kBefore;
    const Lanes unit = load(value.level.row(j) + i) * tastes.power - tastes.log_rho;
    const Lanes ahead = load(slopes.log_slope + at) +
                        load(stencil.reach_up.row(0) + i) * load(slopes.bend + at + 1);
    const Lanes behind = load(slopes.log_slope + at - 1) - load(slopes.rise + at - 1) -
                         load(stencil.reach_down.row(0) + i) * load(slopes.bend + at - 1);
    savers[k / kLanes] = choice.at(ahead + unit);
    spenders[k / kLanes] = choice.at(behind + unit);
  }
  for (int k = 0; k < count; k += kLanes) {
    const int i = first + k;
    const Lanes level = load(value.level.row(j) + i), cash = load(scheme.budget.cash.row(j) + i);
    const Moves moves = choose_moves(scheme, tastes, choice, i, level, cash, savers[k / kLanes],
                                     spenders[k / kLanes]);
    store(policy.save.row(j) + i, moves.save);
    store(policy.dissave.row(j) + i, moves.dissave);
    store(policy.weight.row(j) + i, moves.felicity.weight);
    if constexpr (Choice::kChoosesHours) {
      store(policy.hours.row(j) + i, moves.hours);
      store(policy.earnings.row(j) + i, moves.earnings);
    }
    start_residual(scheme, value, i, j, moves.felicity, moves.gain, moves.loss);
    // The slopes come back from a power of consumption, which amplifies the rounding of its log.
    const Lanes blur = (magnitude(level) + 4.0) * (0.25 * std::abs(tastes.power));
    double* size = scheme.rounding.row(j) + i;
    store(size, load(size) + (moves.gain + magnitude(moves.loss)) * blur);
    store_rates(scheme, i, j, slopes, k + Slopes::kBefore, moves);
  }
}

template <class Choice>
HACT_TARGET double evaluate_second_order(Scheme& scheme, const Value& value, const Evaluation&) {
  const Tastes tastes(scheme.model.preferences, scheme.terms.weight(), 1.0);
  if (Choice::kChoosesHours && !scheme.knows_zero_saving) scheme.at_zero_saving.fill(-1.0);
  scheme.knows_zero_saving = true;
  const int nodes = scheme.model.nodes(), states = scheme.model.states();
  Slopes slopes{};
  Lanes worst{};
  for (int first = 0; first < nodes; first += kTile) {
    const int count = std::min(kTile, nodes - first);
    for (int j = 0; j < states; ++j) {
      if (!slopes.measure(scheme, value, j, first, count)) {
        return std::numeric_limits<double>::infinity();
      }
      add_moves<Choice>(scheme, tastes, value, j, first, count, slopes);
      if (scheme.model.parts.risky) add_portfolio(scheme, j, first, count, slopes);
      if (scheme.model.parts.life) add_ageing(scheme, value, j, first, count);
    }
    worst = finish_tile(scheme, value, first, count, worst);
  }
  return largest(worst);
}

SchemeKernel second_order_kernel(Hours hours) {
  switch (hours) {
    case Hours::kSeparable:
      return evaluate_second_order<SeparableChoice>;
    case Hours::kGhh:
      return evaluate_second_order<GhhChoice>;
    case Hours::kLeisure:
      return evaluate_second_order<LeisureChoice>;
    case Hours::kFixed:
      break;
  }
  return evaluate_second_order<ConsumptionChoice>;
}

}  // namespace hact::HACT_KERNELS
