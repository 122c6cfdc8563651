#include "core/scheme/two_asset_choice.h"

#include <limits>

#include "core/math/box_cox.h"
#include "core/math/root.h"
#include "core/model/budget.h"
#include "core/scheme/policy.h"

namespace hact {
namespace {

constexpr double kOddsReach = 1e4;  // Log odds of hours this far out mean no work, or no leisure.
// The search for the price of illiquid wealth ends this far out.
constexpr double kPriceReach = 1e6;
constexpr double kStillDrift = 1e-6;  // Saving below this share of the flows has stopped.

}  // namespace

void Decision::add(double sign, const Decision& other) {
  for (const auto part : {&Decision::save, &Decision::dissave, &Decision::grow, &Decision::shrink,
                          &Decision::flow, &Decision::weight, &Decision::hours, &Decision::earnings,
                          &Decision::deposit, &Decision::cost}) {
    this->*part += sign * other.*part;
  }
}

TwoAssetChoice::TwoAssetChoice(const Model& model, const Terms& terms)
    : terms_(terms),
      cost_(terms),
      hours_(model.parts.hours),
      psi_(model.preferences.psi),
      power_(model.preferences.time_power()),
      weight_(terms.weight()),
      log_weight_(std::log(weight_)),
      contribution_(terms.contribution) {}

// Returns the log of leisure. LeisureChoice has the conditions.
double TwoAssetChoice::choose_leisure(double log_marginal_utility, double pay,
                                      double& log_consumption) const {
  const double share = terms_.consumption_share, bend = 1.0 - share * power_,
               tax = terms_.progressivity;
  log_consumption = (std::log(share) - log_marginal_utility) / bend;
  if (!(pay > 0.0)) return 0.0;
  const double log_price = std::log((1.0 - tax) * pay * share / (1.0 - share));
  const double gap = (log_price - log_consumption) * bend;
  if (tax <= 0.0 && gap <= 0.0) return 0.0;
  double log_leisure = -psi_ * gap, log_hours = 0.0;
  if (tax > 0.0) {
    const auto log_share_at = [](double odds) {
      return std::min(odds, 0.0) - std::log1p(std::exp(-std::abs(odds)));
    };
    const auto miss = [&](double odds) {
      return bend * tax * log_share_at(odds) - log_share_at(-odds) / psi_ - gap;
    };
    const double odds = rising_root(miss, gap > 0.0 ? gap * psi_ : gap / (bend * tax), kOddsReach);
    log_hours = log_share_at(odds);
    log_leisure = log_share_at(-odds);
  } else if (tax < 0.0) {
    // This only arises within a derivative at a flat tax, where one correction is exact.
    log_hours = std::log(std::max(-std::expm1(log_leisure), kLeastHours));
    log_leisure = std::min(log_leisure + tax * log_hours * bend * psi_, 0.0);
  }
  log_consumption = log_price - tax * log_hours + log_leisure;
  return log_leisure;
}

// Consumption and hours, where a unit of earnings is `worth` so many liquid ones.
Decision TwoAssetChoice::spend(double log_slope, double slope, double level, double worth,
                               const Endowment& own) const {
  const double log_marginal_utility = log_slope + power_ * level - log_weight_;
  double log_composite = std::min(-psi_ * log_marginal_utility, 200.0), toil = 0.0;
  double consumption = std::exp(log_composite);
  Decision made;
  made.weight = slope * consumption;
  made.hours = 1.0;
  made.earnings = own.pay;
  if (hours_ != Hours::kFixed) {
    const double pay = own.pay * std::max(worth, 0.0), kept = 1.0 - terms_.progressivity;
    const double convexity = 1.0 + 1.0 / terms_.frisch;
    if (hours_ == Hours::kGhh) {
      const Effort effort(terms_, pay);
      made.hours = effort.hours;
      consumption += effort.cost;
    } else if (hours_ == Hours::kSeparable) {
      const double log_reward = log_marginal_utility + std::log(kept * pay / terms_.disutility);
      made.hours = std::exp(std::min(log_reward / (convexity - kept), 100.0));
    } else {
      const double share = terms_.consumption_share;
      const double log_leisure = choose_leisure(log_marginal_utility, pay, log_composite);
      consumption = std::exp(std::min(log_composite, 200.0));
      log_composite = share * log_composite + (1.0 - share) * log_leisure;
      made.weight = slope * consumption / share;
      made.hours = 0.0 - std::expm1(log_leisure);
    }
    made.earnings *= kept == 1.0 ? made.hours : std::pow(made.hours, kept);
    if (hours_ == Hours::kSeparable) toil = slope * worth * made.earnings * kept / convexity;
  }
  made.flow = (std::abs(power_) > 0.05 ? (made.weight - weight_) / power_
                                       : weight_ * box_cox(power_, log_composite - level)) -
              toil;
  made.weight -= power_ * toil;
  made.save = own.cash + (1.0 - contribution_) * made.earnings - consumption;
  made.grow = own.growth + contribution_ * made.earnings;
  return made;
}

void TwoAssetChoice::deposit(double amount, const Endowment& own, Decision& made) const {
  made.deposit = amount;
  made.cost = amount == 0.0 ? 0.0 : own.base * cost_(amount / own.base);
  made.save -= amount + made.cost;
  made.grow += amount;
}

Decision TwoAssetChoice::at_slope(double log_slope, double slope, const Margins& margins,
                                  const Endowment& own) const {
  // Contributions tie hours to the price of illiquid wealth.
  const bool is_tied = hours_ != Hours::kFixed && contribution_ != 0.0;
  const Decision untied = is_tied ? Decision() : spend(log_slope, slope, margins.level, 1.0, own);
  const auto at_price = [&](double price) {
    Decision made =
        is_tied ? spend(log_slope, slope, margins.level, 1.0 + contribution_ * (price - 1.0), own)
                : untied;
    deposit(own.base * cost_.best_rate(price), own, made);
    return made;
  };
  const Decision ahead = at_price(margins.illiquid_ahead / slope);
  const bool grows = ahead.grow > 0.0;
  if (grows && margins.illiquid_behind >= margins.illiquid_ahead) return ahead;
  Decision behind = std::isfinite(margins.illiquid_behind)
                        ? at_price(margins.illiquid_behind / slope)
                        : Decision();
  const bool shrinks = behind.grow < 0.0;
  behind.shrink = -behind.grow;
  behind.grow = 0.0;
  if (grows != shrinks) return grows ? ahead : behind;

  Decision still = untied;
  if (is_tied) {
    const auto growth = [&](double price) { return at_price(price).grow; };
    still =
        spend(log_slope, slope, margins.level,
              1.0 + contribution_ *
                        (rising_root(growth, margins.illiquid_ahead / slope, kPriceReach) - 1.0),
              own);
  }
  deposit(-still.grow, own, still);
  if (!grows) return still;
  // As with one asset, where both directions pay, standing still is subtracted once.
  behind.add(1.0, ahead);
  behind.add(-1.0, still);
  return behind;
}

// The drift rises with the slope, and changes sign between the slopes on the two sides.
Decision TwoAssetChoice::at_zero_saving(const Margins& margins, const Endowment& own,
                                        double drift_ahead, double drift_behind) const {
  Decision made;
  const auto drift = [&](double log_slope) {
    made = at_slope(log_slope, std::exp(log_slope), margins, own);
    return made.save;
  };
  const bool has_ahead = margins.liquid_ahead > 0.0;
  if (has_ahead && std::isfinite(margins.liquid_behind)) {
    drift(root_between(drift, {std::log(margins.liquid_ahead), drift_ahead},
                       {std::log(margins.liquid_behind), drift_behind}));
  } else {
    drift(rising_root(drift, std::log(has_ahead ? margins.liquid_ahead : margins.liquid_behind),
                      250.0));
  }
  // A drift that no slope stops leaves nothing to consume.
  if (!(std::abs(made.save) <=
        kStillDrift *
            (std::abs(own.cash) + own.pay + std::abs(made.deposit) + made.cost + made.earnings))) {
    made.flow = std::numeric_limits<double>::quiet_NaN();
  }
  made.save = 0.0;
  return made;
}

Decision TwoAssetChoice::decide(const Margins& margins, const Endowment& own) const {
  const auto towards = [&](double slope) {
    return slope > 0.0 && std::isfinite(slope) ? at_slope(std::log(slope), slope, margins, own)
                                               : Decision();
  };
  const Decision ahead = towards(margins.liquid_ahead);
  const bool saves = ahead.save > 0.0;
  if (saves && margins.liquid_behind >= margins.liquid_ahead) return ahead;
  Decision behind = towards(margins.liquid_behind);
  const bool dissaves = behind.save < 0.0;
  const double drift_behind = behind.save;
  behind.dissave = -behind.save;
  behind.save = 0.0;
  if (saves != dissaves) return saves ? ahead : behind;
  const Decision still = at_zero_saving(margins, own, ahead.save, drift_behind);
  if (!saves) return still;
  behind.add(1.0, ahead);
  behind.add(-1.0, still);
  return behind;
}

}  // namespace hact
