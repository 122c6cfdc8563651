#include "core/distribution/consumption_gain.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/distribution/motion.h"
#include "core/distribution/two_asset_motion.h"
#include "core/math/box_cox.h"
#include "core/math/time_grid.h"

// The gain d solves the HJB equation at l + d less that at l, on the generator of households' own
// policies. Their grid's error in l cancels, so what is left is relative to the gain.

namespace hact {
namespace {

constexpr int kMostSteps = 60;
constexpr double kGainTolerance = 1e-7;  // Newton's last step, as a share of the factor's log
constexpr double kLongestStep = 0.5;
constexpr double kSolveReduction = 1e-9;

// Under GHH utility, a cut that would leave no composite leaves this share of it.
constexpr double kLeastComposite = 1e-3;

class GainEquation {
 public:
  GainEquation(const Model& model, double log_factor, const Poll& poll)
      : model_(model), log_factor_(log_factor), poll_(poll), right_(model.field()) {
    if (model.parts.illiquid) {
      two_assets_.emplace(model);
    } else {
      one_asset_.emplace(model);
      one_asset_->open_top(false);
    }
  }

  // One implicit step back in time, from a derivative of rate * (history - gain). `gain` comes in
  // as a guess.
  void settle(const Behaviour& behaviour, double weight, double rate, const Field& history,
              Field& gain) {
    for (int step = 0; step < kMostSteps; ++step) {
      poll_();
      one_asset_ ? one_asset_->follow(behaviour) : two_assets_->follow(behaviour, rate + weight);
      const double known_slack = behaviour.terms.mortality + (one_asset_ ? 0.0 : rate + weight);
      model_.each([&](int i, int row) {
        const auto [change, slack] = flow(behaviour, i, row, gain(i, row));
        line_of(row).slack(i, row / model_.layers()) += weight * slack + rate - known_slack;
        right_(i, row) = weight * (change + slack * gain(i, row)) + rate * history(i, row);
      });
      add_switching(behaviour.log_equivalent, gain);
      if (model_.parts.risky) add_risk(behaviour, gain);
      const Field next = solve(gain, behaviour.terms);
      double largest = 0.0;
      model_.each([&](int i, int row) {
        const double change = next(i, row) - gain(i, row);
        if (!(std::abs(change) <= largest)) largest = std::abs(change);
        gain(i, row) += std::clamp(change, -kLongestStep, kLongestStep);
      });
      if (largest <= kGainTolerance * std::abs(log_factor_)) return;
    }
    throw Stall("gain_unsettled", {{"factor", std::exp(log_factor_)}});
  }

 private:
  JumpSystem& line_of(int row) {
    return one_asset_ ? one_asset_->system : two_assets_->system.lines[row % model_.layers()];
  }

  // The change of the aggregator's flow, and minus its derivative in the gain.
  std::pair<double, double> flow(const Behaviour& behaviour, int i, int row, double gain) const {
    const Terms& terms = behaviour.terms;
    const double e = model_.preferences.time_power(), level = behaviour.log_equivalent(i, row);
    const double convexity = 1.0 + 1.0 / terms.frisch, consumption = behaviour.consumption(i, row);
    const double effort =
        terms.disutility * std::pow(behaviour.hours(i, row), convexity) / convexity;
    double change = 0.0, slack = 0.0;
    const auto add = [&](double share, double amount, double log_rise) {
      if (!(amount > 0.0) || share == 0.0) return;
      const double size = share * std::exp(e * (std::log(amount) - level));
      change += size * box_cox(e, log_rise - gain);
      slack += size * std::exp(e * (log_rise - gain));
    };
    if (model_.parts.hours == Hours::kGhh) {
      const double composite = consumption - effort;
      const double rise = 1.0 + std::expm1(log_factor_) * consumption / composite;
      add(1.0, composite, std::log(std::max(rise, kLeastComposite)));
    } else {
      add(1.0, consumption, log_factor_);
      const double cost = effort * std::exp(-e * level);
      change -= cost * std::expm1(-e * gain);
      slack -= e * cost * std::exp(-e * gain);
    }
    if (model_.parts.life) {
      const double estate = model_.wealth[i] + terms.limit_shift + terms.bequest_shift;
      add(terms.mortality * terms.bequest, estate, log_factor_);
    }
    return {change, slack};
  }

  // Aversion to risk weighs each switch by the value that it leads to.
  void add_switching(const Field& level, const Field& gain) {
    const double power = model_.preferences.risk_power();
    const int layers = model_.layers();
    for (int layer = 0; layer < layers; ++layer) {
      JumpSystem& line = line_of(layer);
      line.switching.each([&](int i, int way) {
        const Link& link = line.links[way / 2];
        const int from = (way % 2 == 0 ? link.first : link.second) * layers + layer;
        const int to = (way % 2 == 0 ? link.second : link.first) * layers + layer;
        const double rate = (way % 2 == 0 ? link.rate : link.rate_back) *
                            std::exp(power * (level(i, to) - level(i, from)));
        const double jump = gain(i, to) - gain(i, from);
        line.switching(i, way) = rate * std::exp(power * jump);
        right_(i, from) += rate * box_cox(power, jump) - line.switching(i, way) * jump;
      });
    }
  }

  // In the same way, it makes a risky holding act as a drift.
  void add_risk(const Behaviour& behaviour, const Field& gain) {
    const Nodes& x = model_.wealth;
    const Field& level = behaviour.log_equivalent;
    JumpSystem& system = one_asset_->system;
    model_.each([&](int i, int j) {
      if (i == 0 || i + 1 == model_.nodes()) return;
      const double rise =
          level(i + 1, j) - level(i - 1, j) + 0.5 * (gain(i + 1, j) - gain(i - 1, j));
      const double drift = model_.preferences.risk_power() * rise / (x[i + 1] - x[i - 1]) *
                           std::pow(behaviour.terms.volatility * behaviour.risky(i, j), 2);
      system.up(i, j) += std::max(drift, 0.0) / (x[i + 1] - x[i]);
      system.down(i, j) += std::max(-drift, 0.0) / (x[i] - x[i - 1]);
    });
  }

  Field solve(Field guess, const Terms& terms) {
    if (one_asset_) {
      one_asset_->solver.factor(one_asset_->system);
      one_asset_->solver.solve(right_);
      return right_;
    }
    two_assets_->system.factor();
    const double enough = kSolveReduction * std::abs(log_factor_);
    if (!two_assets_->system.solve(right_, guess, kSolveReduction, enough, poll_))
      throw Stall("two_asset_unsettled", {{"r", terms.r}});
    return guess;
  }

  const Model& model_;
  double log_factor_;
  const Poll& poll_;
  Field right_;
  std::optional<Motion> one_asset_;
  std::optional<TwoAssetMotion> two_assets_;
};

}  // namespace

Field gain_from_consumption(const Model& model, const std::vector<Stage>& stages, double log_factor,
                            const Poll& poll) {
  GainEquation equation(model, log_factor, poll);
  Field gain = model.field();
  gain.fill(log_factor);
  const Terms& last = stages.back().behaviour.terms;
  // What is left at the end of life is consumed or bequeathed, without work.
  if (!model.parts.life)
    equation.settle(stages.back().behaviour, last.discount(), 0.0, Field(gain), gain);

  Series times;
  for (const Stage& stage : stages) times.push_back(stage.time);
  const TimeGrid grid(times);
  Field later = gain, history = gain;
  double annuity = 1.0 / last.discount(), later_annuity = annuity;
  for (int k = grid.dates() - 2; k >= 0; --k) {
    const Terms& terms = stages[k].behaviour.terms;
    const Stride stride = grid.backward(k);
    const double carried = stride.history(annuity, std::exchange(later_annuity, annuity));
    annuity = (stride.rate * carried + 1.0) / (stride.rate + terms.discount());
    model.each(
        [&](int i, int row) { history(i, row) = stride.history(gain(i, row), later(i, row)); });
    later = gain;
    equation.settle(stages[k].behaviour, model.parts.life ? terms.weight() : 1.0 / annuity,
                    stride.rate, history, gain);
  }
  return gain;
}

}  // namespace hact
