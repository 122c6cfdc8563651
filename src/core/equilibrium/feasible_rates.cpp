#include "core/equilibrium/feasible_rates.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/model/feasibility.h"
#include "core/model/illiquid.h"
#include "core/model/tail.h"

namespace hact {
namespace {

// In units of the rate: equilibria crowd the top of the open range.
constexpr double kBelowHighest = 1e-11;
constexpr double kJustOff = 1e-6;  // In those units: just off the bottom of the range, or off zero

// Rates to probe, falling: dense within a few times rho of zero, sparse far from it, and closing
// in on both ends.
std::vector<double> probes(const Interval& range, double rho) {
  constexpr int kCount = 96;
  const double top = std::asinh(range.high / rho), bottom = std::asinh(range.low / rho);
  const double unit = std::min(rho, range.high - range.low);
  std::vector<double> rates{range.high - kBelowHighest * unit, range.low + kJustOff * unit};
  for (int k = 1; k < kCount; ++k)
    rates.push_back(rho * std::sinh(top + (bottom - top) * k / kCount));
  // A debt limit is easiest to honour, and zero income hardest to bear, around a zero rate.
  for (const double r : {kJustOff * rho, -kJustOff * rho, 0.999 * rho}) {
    if (r > range.low && r < range.high) rates.push_back(r);
  }
  std::sort(rates.begin(), rates.end(), std::greater<>());
  return rates;
}

TermsByType terms_at(const Market& market, double r) { return market.terms(market.guesses(r)[0]); }

// The last admitted rate on the way from `inside` to `outside`.
double edge(const Types& types, const Market& market, double inside, double outside) {
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = 0.5 * (inside + outside);
    (admits(types, terms_at(market, middle)) ? inside : outside) = middle;
  }
  return inside;
}

bool settles(const Model& model, const Terms& terms) {
  // Other income cannot be evaluated at prices that do not exist.
  if (model.parts.life || !std::isfinite(terms.r + terms.w + terms.premium)) return true;
  if (model.parts.illiquid && !illiquid_settles(model, terms)) return false;
  const Tail tail(model, terms);
  // Nearer than this to an infinite mean, rounding decides what a risky tail holds.
  return tail.has_finite_value() && tail.has_moment(model.parts.risky ? 1.0001 : 1.0);
}

}  // namespace

bool admits(const Types& types, const TermsByType& terms) {
  for (std::size_t type = 0; type < types.size(); ++type) {
    const Model& model = types[type];
    if (!settles(model, terms[type]) || !is_feasible(model, terms[type], kLimitMargin))
      return false;
  }
  return true;
}

std::vector<Interval> feasible_rates(const Types& types, const Market& market) {
  const std::vector<double> rates = probes(market.rates(), market.units()[0]);
  std::vector<Interval> ranges;
  bool inside = false;
  for (std::size_t k = 0; k < rates.size(); ++k) {
    const bool admitted = admits(types, terms_at(market, rates[k]));
    if (admitted && !inside) {
      const double high = k == 0 ? rates[k] : edge(types, market, rates[k], rates[k - 1]);
      ranges.push_back({high, high});
    }
    if (admitted) ranges.back().low = rates[k];
    if (inside && !admitted) ranges.back().low = edge(types, market, rates[k - 1], rates[k]);
    inside = admitted;
  }
  if (!ranges.empty()) return ranges;

  // Explain the obstacle at the highest rate that is low enough.
  for (const double r : rates) {
    const TermsByType terms = terms_at(market, r);
    if (!std::equal(types.begin(), types.end(), terms.begin(), settles)) continue;
    for (std::size_t type = 0; type < types.size(); ++type) {
      const std::optional<Failure> failure = obstacle(types[type], terms[type], kLimitMargin);
      if (failure) throw failure->with("every_rate", 1.0);
    }
  }
  const TermsByType lowest = terms_at(market, rates.back());
  for (std::size_t type = 0; type < types.size(); ++type) {
    if (types[type].parts.illiquid) require_well_posed(types[type], lowest[type]);
  }
  throw Failure("rates_too_high", {{"low", rates.back()}, {"rho", market.units()[0]}});
}

}  // namespace hact
