#pragma once

// The two-asset scheme a vector of nodes at a time. It takes the nodes at which hours are fixed and
// each asset has one way to go, which are nearly all, and leaves the rest to TwoAssetChoice.

#include "core/math/elementary.h"
#include "core/scheme/policy.h"
#include "core/scheme/two_asset_scheme.h"

namespace hact::HACT_KERNELS {

// What TwoAssetChoice::at_slope() finds.
struct Option {
  Lanes log_consumption, weight, save, grow, deposit, cost;
  Mask is_torn;  // Whether both deposits and withdrawals pay
};

class TwoAssetRow {
 public:
  HACT_TARGET TwoAssetRow(TwoAssetScheme& scheme, int row)
      : scheme_(scheme),
        terms_(scheme.terms),
        row_(row),
        layer_(row % scheme.model.layers()),
        state_(row / scheme.model.layers()),
        own_(scheme.by_row[row]),
        cost_(terms_),
        psi_(scheme.model.preferences.psi),
        power_(scheme.model.preferences.time_power()),
        weight_(terms_.weight()),
        log_weight_(std::log(weight_)) {}

  // Fills the nodes from `i` on, which have neighbours on both sides. Returns those that it cannot.
  HACT_INLINE Mask add_nodes(const Field& level, int i, double damping) const {
    TwoAssetScheme& s = scheme_;
    const double* at = s.equivalent.row(row_) + i;
    const Lanes own = load(at), inverse = 1.0 / own, l = load(level.row(row_) + i);
    const std::ptrdiff_t stride = s.equivalent.stride();
    const Lanes beside[] = {load(at + 1), load(at - 1),
                            layer_ + 1 < s.model.layers() ? load(at + stride) : own,
                            layer_ > 0 ? load(at - stride) : own};
    Lanes by[] = {
        load(s.liquid.inverse_step.row(0) + i), load(s.liquid.inverse_step.row(0) + i - 1),
        splat(s.illiquid.inverse_step(layer_, 0)), splat(s.illiquid.inverse_step(layer_ - 1, 0))};
    Lanes slopes[4];
#pragma GCC unroll 4
    for (int d = 0; d < 4; ++d) {
      by[d] *=
          s.corrections[0].nodes() > 0 ? load(s.corrections[d].row(row_) + i) * inverse : inverse;
      slopes[d] = by[d] * (d % 2 == 0 ? beside[d] - own : own - beside[d]);
      by[d] *= beside[d];
    }
    const Lanes cash = load(s.budget.cash.row(state_) + i) + own_.cash;
    const Option ahead = at_slope(slopes[0], slopes, l, cash),
                 behind = at_slope(slopes[1], slopes, l, cash);
    const Lanes zero{};
    const Mask saves = ahead.save > zero;
    const Lanes drift = select(saves, ahead.save, behind.save);
    const Lanes growth = select(saves, ahead.grow, behind.grow);
    const Lanes weight = select(saves, ahead.weight, behind.weight);
    const Lanes flow =
        flow_at(weight, select(saves, ahead.log_consumption, behind.log_consumption) - l);
    const Lanes speeds[] = {at_least(drift, zero), at_least(-drift, zero), at_least(growth, zero),
                            at_least(-growth, zero)};
    const Lanes gain = speeds[0] * slopes[0] + speeds[2] * slopes[2],
                loss = speeds[1] * slopes[1] + speeds[3] * slopes[3];
    const Lanes pull = s.step_rate > 0.0 ? s.step_rate * (load(s.target.row(row_) + i) - l) : zero;
    store(s.residual.row(row_) + i, flow + gain - loss + pull);

    JumpSystem& line = s.system.lines[layer_];
    const Lanes slack = weight + (s.step_rate + damping) + speeds[2] * by[2] + speeds[3] * by[3];
    store(line.up.row(state_) + i, speeds[0] * by[0]);
    store(line.down.row(state_) + i, speeds[1] * by[1]);
    store(s.system.up.row(row_) + i, speeds[2] * by[2]);
    store(s.system.down.row(row_) + i, speeds[3] * by[3]);
    store(line.slack.row(state_) + i, slack);
    const Lanes size = magnitude(flow) + magnitude(gain) + magnitude(loss);
    store(s.unit.row(row_) + i, weight + s.step_rate + kMisfitFloor * size);
    store(s.rounding.row(row_) + i, TwoAssetScheme::kRounding * (magnitude(l) + 2.0) *
                                        (speeds[0] * by[0] + speeds[1] * by[1] + magnitude(slack) +
                                         (size + weight_) * (10.0 + psi_)));

    TwoAssetScheme::Choices& made = s.choices;
    const Lanes deposit = select(saves, ahead.deposit, behind.deposit),
                cost = select(saves, ahead.cost, behind.cost);
    store(made.drift.row(row_) + i, drift);
    store(made.growth.row(row_) + i, growth);
    store(made.deposit.row(row_) + i, deposit);
    store(made.cost.row(row_) + i, cost);
    store(made.consumption.row(row_) + i,
          cash + (1.0 - terms_.contribution) * own_.pay - deposit - cost - drift);
    return (saves == (behind.save < zero)) | ahead.is_torn | behind.is_torn |
           ~((slopes[0] > zero) & (slopes[1] > zero));
  }

 private:
  HACT_INLINE static Lanes raised(Lanes x, double power) {
    return select(x > Lanes{}, exponential(power * logarithm(x)).exp, Lanes{});
  }

  // As AdjustmentCost::best_rate(), times the base.
  HACT_INLINE Lanes best_deposit(Lanes price) const {
    const Lanes gain =
        at_least((magnitude(price - 1.0) - terms_.linear) * cost_.inverse_slope(), Lanes{});
    const Lanes rate =
        terms_.curvature == 2.0 ? gain : raised(gain, 1.0 / (terms_.curvature - 1.0));
    const Lanes size = own_.base * at_most(rate, splat(cost_.fastest()));
    return select(price > splat(1.0), size, -size);
  }

  HACT_INLINE Option at_slope(Lanes slope, const Lanes* slopes, Lanes level, Lanes cash) const {
    const Lanes log_consumption =
        at_most(-psi_ * (logarithm(slope) + power_ * level - log_weight_), splat(200.0));
    const Lanes consumption = exponential(log_consumption).exp, price = 1.0 / slope;
    const Lanes still = splat(-(own_.growth + terms_.contribution * own_.pay));
    const Lanes more = best_deposit(slopes[2] * price),
                less = layer_ > 0 ? best_deposit(slopes[3] * price) : still;
    const Mask grows = more > still, shrinks = less < still;
    const Lanes deposit = select(grows, more, select(shrinks, less, still));
    const Lanes rate = magnitude(deposit) * (1.0 / own_.base);
    const Lanes bend = terms_.curvature == 2.0 ? rate * rate : raised(rate, terms_.curvature);
    const Lanes cost = own_.base * (terms_.linear * rate + terms_.convex * bend);
    return {log_consumption,
            slope * consumption,
            cash + (1.0 - terms_.contribution) * own_.pay - consumption - (deposit + cost),
            deposit - still,
            deposit,
            cost,
            grows & shrinks};
  }

  HACT_INLINE Lanes flow_at(Lanes weight, Lanes log_ratio) const {
    if (std::abs(power_) > 0.05) return (weight - weight_) / power_;
    return weight_ * (power_ == 0.0 ? log_ratio : exponential(power_ * log_ratio).expm1 / power_);
  }

  TwoAssetScheme& scheme_;
  const Terms& terms_;
  int row_, layer_, state_;
  Endowment own_;
  AdjustmentCost cost_;
  double psi_, power_, weight_, log_weight_;
};

HACT_TARGET inline void add_two_asset_switching(TwoAssetScheme& scheme, const Field& level) {
  const Model& model = scheme.model;
  const double power = model.preferences.risk_power();
  for (int layer = 0; layer < model.layers(); ++layer) {
    JumpSystem& line = scheme.system.lines[layer];
    int place = 0;
    for (const Link& link : line.links) {
      const int rows[] = {link.first * model.layers() + layer,
                          link.second * model.layers() + layer};
      for (int i = 0; i < model.nodes(); i += kLanes) {
        const Lanes own = load(level.row(rows[0]) + i);
        // The padding of the residual must stay zero.
        const Lanes gap = select(count_from(i) < splat(model.nodes()),
                                 load(level.row(rows[1]) + i) - own, Lanes{});
        const Growth growth = exponential(power * gap);
        const Lanes change = power == 0.0 ? gap : growth.expm1 / power;
        const Lanes rates[] = {link.rate * growth.exp, link.rate_back / growth.exp};
        const Lanes changes[] = {link.rate * change, -rates[1] * change};
        const Lanes blur = TwoAssetScheme::kRounding * (magnitude(own) + 2.0);
#pragma GCC unroll 2
        for (int side = 0; side < 2; ++side) {
          double *residual = scheme.residual.row(rows[side]) + i,
                 *rounding = scheme.rounding.row(rows[side]) + i;
          store(line.switching.row(place + side) + i, rates[side]);
          store(residual, load(residual) + changes[side]);
          store(rounding, load(rounding) + blur * rates[side]);
        }
      }
      place += 2;
    }
  }
}

HACT_TARGET inline void evaluate_two_assets(TwoAssetScheme& scheme, const Field& level,
                                            double damping) {
  const Model& model = scheme.model;
  const int top = model.nodes() - 1;
  for (int row = 0; row < model.rows(); ++row) {
    for (int i = 0; i <= top; i += kLanes)
      store(scheme.equivalent.row(row) + i, exponential(load(level.row(row) + i)).exp);
  }
  const TwoAssetChoice choice(model, scheme.terms);
  for (int row = 0; row < model.rows(); ++row) {
    int done = 1;
    const TwoAssetRow nodes(scheme, row);
    while (model.parts.hours == Hours::kFixed && top > kLanes && done < top) {
      const int first = std::min(done, top - kLanes);
      const Mask is_left = nodes.add_nodes(level, first, damping);
      for (int lane = 0; lane < kLanes; ++lane) {
        if (is_left[lane] != 0) scheme.add_node(choice, level, first + lane, row, damping);
      }
      done = first + kLanes;
    }
    scheme.add_node(choice, level, 0, row, damping);
    for (; done <= top; ++done) scheme.add_node(choice, level, done, row, damping);
  }
  add_two_asset_switching(scheme, level);
}

TwoAssetKernel two_asset_kernel() { return evaluate_two_assets; }

}  // namespace hact::HACT_KERNELS
