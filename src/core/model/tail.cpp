#include "core/model/tail.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/math/block_solver.h"
#include "core/math/box_cox.h"
#include "core/model/budget.h"

namespace hact {
namespace {

constexpr double kDistantWealth = 1e7;  // In mean incomes: where income no longer matters
constexpr double kSameReturn = 1e-9;    // In discount rates: returns this near differ by rounding.
// In discount rates: a growth rate or a propensity this small counts as zero.
constexpr double kZeroRate = 1e-12;
constexpr double kLastNewtonStep = 1e-10;  // After so short a step in logs, the next is rounding.
// Exponents beyond these two count as zero and as infinite.
constexpr double kLowestExponent = 1e-6;
constexpr double kHighestExponent = 1e6;

// By state, or once for all: what one more unit of safe wealth earns.
std::vector<double> far_returns(const Model& model, const Terms& terms) {
  const double common = model.net_return(terms);
  if (!model.parts.other_income) return {common};
  // A power of two stays the same as prices move, which lets the caller reuse its table.
  const double distant = std::exp2(std::round(std::log2(kDistantWealth * terms.income->mean)));
  const double far = model.given_upper.value_or(distant + std::abs(model.wealth.front()));
  const double span = 0.01 * (far - model.wealth.front());
  Field table(2, model.states());
  model.parts.other_income(terms, {far - span, far}, table);
  std::vector<double> returns(model.states());
  for (int j = 0; j < model.states(); ++j) {
    // Any lower return rules out a tail just as well.
    returns[j] = std::max(common + (table(1, j) - table(0, j)) / span, -100.0 * terms.discount());
  }
  const auto [lowest, highest] = std::minmax_element(returns.begin(), returns.end());
  if (*highest - *lowest < kSameReturn * terms.discount()) return {*highest};
  return returns;
}

}  // namespace

Tail::Tail(const Model& model, const Terms& terms)
    : income_(*terms.income),
      mortality_(terms.mortality),
      margin_(kZeroRate * terms.discount() * model.preferences.psi),
      growth_(far_returns(model, terms)) {
  // The very rich do not work, so with leisure their preferences over consumption are these.
  const double elasticity = far_elasticity(model, terms);
  const double risk_power = elasticity * model.preferences.risk_power();
  const double psi = elasticity == 1.0 ? model.preferences.psi
                                       : 1.0 / (1.0 - elasticity * model.preferences.time_power());
  double excess_return = 0.0;
  if (model.parts.risky) {
    const double risk = (1.0 - risk_power) * terms.volatility * terms.volatility;
    const double share = std::clamp(terms.net_premium() / risk, 0.0, terms.leverage);
    excess_return = terms.net_premium() * share;
    variance_ = std::pow(terms.volatility * share, 2);
  }
  const double risk_cost = 0.5 * (1.0 - risk_power) * variance_;
  for (double& rate : growth_) rate += excess_return - risk_cost;

  std::vector<double> mpc(growth_.size(), psi * terms.discount() + (1.0 - psi) * growth_[0]);
  const bool consumes = growth_.size() == 1
                            ? mpc[0] > 0.0
                            : find_propensities(risk_power, psi, terms.discount(), mpc);
  finite_value_ = consumes || psi <= 1.0;
  if (!consumes) std::fill(mpc.begin(), mpc.end(), 0.0);
  mpc_ = *std::min_element(mpc.begin(), mpc.end());
  for (std::size_t j = 0; j < mpc.size(); ++j) growth_[j] += risk_cost - mpc[j];
}

// With u = weight * exp(y) * wealth, and `growth_` holding each state's certain return, the HJB
// equation is: return - weight * (1 + B(1 - psi, y)) + switching = 0.
bool Tail::find_propensities(double risk_power, double psi, double weight,
                             std::vector<double>& mpc) {
  const int states = income_.states();
  JumpSystem system(1, states, income_.links);
  BlockSolver solver(1, states);
  std::vector<double> y(states, 0.0);
  Field step(1, states);
  for (int iteration = 0; iteration < 300; ++iteration) {
    for (int j = 0; j < states; ++j) {
      system.slack(0, j) = mpc[j] = weight * std::exp((1.0 - psi) * y[j]);
      step(0, j) = growth_[j] - weight * (1.0 + box_cox(1.0 - psi, y[j]));
    }
    if (*std::max_element(mpc.begin(), mpc.end()) < kZeroRate * weight) return false;
    int row = 0;
    for (const Link& link : system.links) {
      const double gap = y[link.second] - y[link.first];
      step(0, link.first) += link.rate * box_cox(risk_power, gap);
      step(0, link.second) += link.rate_back * box_cox(risk_power, -gap);
      system.switching(0, row++) = link.rate * std::exp(risk_power * gap);
      system.switching(0, row++) = link.rate_back * std::exp(-risk_power * gap);
    }
    solver.factor(system);
    solver.solve(step);
    double longest = 0.0;
    for (int j = 0; j < states; ++j) longest = std::max(longest, std::abs(step(0, j)));
    if (longest < kLastNewtonStep) return true;
    const double length = std::min(1.0, 1.0 / (longest * std::max(std::abs(1.0 - psi), 0.1)));
    for (int j = 0; j < states; ++j) y[j] += length * step(0, j);
  }
  return false;
}

// The moment is finite if it decays in expectation: if minus its generator is an M-matrix, which
// elimination shows by positive pivots.
bool Tail::has_moment(double power) const {
  const auto decay = [&](double growth) {
    return mortality_ - power * (growth + margin_ + 0.5 * (power - 1.0) * variance_);
  };
  if (growth_.size() == 1) return decay(growth_[0]) > 0.0;
  Square rates = income_.generator;
  std::vector<double> leak(growth_.size());
  std::transform(growth_.begin(), growth_.end(), leak.begin(), decay);
  for (int k = 0; k < rates.size; ++k) {
    double pivot = leak[k];
    for (int to = k + 1; to < rates.size; ++to) pivot += rates(k, to);
    if (!(pivot > 0.0)) return false;
    for (int from = k + 1; from < rates.size; ++from) {
      const double share = rates(from, k) / pivot;
      leak[from] += share * leak[k];
      for (int to = k + 1; to < rates.size; ++to) rates(from, to) += share * rates(k, to);
    }
  }
  return true;
}

double Tail::exponent() const {
  double low = kLowestExponent, high = kHighestExponent;
  if (!has_moment(low)) return 0.0;
  if (has_moment(high)) return std::numeric_limits<double>::infinity();
  for (int halving = 0; halving < 56; ++halving) {
    const double middle = std::sqrt(low * high);
    (has_moment(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace hact
