#include "core/distribution/stationary.h"

#include <algorithm>
#include <cmath>

#include "core/math/failure.h"
#include "core/math/isotonic.h"
#include "core/math/tolerances.h"
#include "core/model/tail.h"

namespace hact {
namespace {

constexpr double kRescaleAbove = 1e60;   // An unscaled total of mass, still far from overflow
constexpr double kForgetBelow = 1e-200;  // Less mass could underflow at the next rescaling.
constexpr double kLeakedMass = 1e-30;    // Less mass is there only through kAlmostNever.

// The first node from which no lasting income state moves up. Every lower node leads to it, so it
// is recurrent, whichever of those are transient.
int highest_reached(const Income& income, const JumpSystem& system) {
  for (int i = 0;; ++i) {
    bool climbs = false;
    for (int j = 0; j < income.states(); ++j) {
      const bool leaps = system.is_wide() && i > 0 && system.far_up(i - 1, j) != 0.0;
      climbs |= (system.up(i, j) != 0.0 || leaps) && income.shares[j] > 0.0;
    }
    if (!climbs) return i;
  }
}

// The chain watched only while it is at node `top`.
Square rates_at_top(const Income& income, const Motion& motion, int top) {
  Square rates = income.generator;
  for (int to = 0; top > 0 && to < rates.size; ++to) {
    const double* sojourn = motion.solver.sojourn(top - 1, to);
    for (int from = 0; from < rates.size; ++from) {
      rates(from, to) +=
          motion.system.down(top, from) * sojourn[from] * motion.system.up(top - 1, to);
    }
  }
  return rates;
}

void scale_nodes(Field& mass, int first, int last, double factor) {
  for (int j = 0; j < mass.rows(); ++j) {
    for (int i = first; i <= last; ++i) mass(i, j) *= factor;
  }
}

// Builds the mass downward from the highest node, with no subtraction.
void mass_from_the_top(const Income& income, Motion& motion, Field& mass) {
  const int states = income.states();
  int top = highest_reached(income, motion.system);
  motion.solver.factor(motion.system, top);
  const std::vector<double> shares = stationary_shares(rates_at_top(income, motion, top));
  mass.fill(0.0);
  for (int j = 0; j < states; ++j) mass(top, j) = shares[j];

  double total = 1.0;
  for (int i = top - 1; i >= 0; --i) {
    for (int j = 0; j < states; ++j) mass(i, j) = mass(i + 1, j) * motion.system.down(i + 1, j);
    motion.solver.spread(i, mass);
    for (int j = 0; j < states; ++j) total += mass(i, j);
    // The top may hold less than 1e-308 of the mass. Rescale, and forget what becomes negligible.
    if (total > kRescaleAbove) {
      scale_nodes(mass, i, top, 1.0 / total);
      total = 1.0;
      for (; top > i; --top) {
        double held = 0.0;
        for (int j = 0; j < states; ++j) held += mass(top, j);
        if (held > kForgetBelow) break;
        scale_nodes(mass, top, top, 0.0);
      }
    }
  }
  if (!std::isfinite(total)) throw Stall("unbalanced", {{"imbalance", total}});
  scale_nodes(mass, 0, top, 1.0 / total);
}

// Households that start at the limit and almost never leave have the stationary distribution. The
// solver keeps the digits of so small a rate.
constexpr double kAlmostNever = 1e-40;

// A mass point between nodes has negative weights of up to an eighth. More is an oscillation.
constexpr double kMostNegativeWeight = 0.25;

void weights_from_the_start(const Model& model, const Behaviour& behaviour, Motion& motion,
                            Field& mass) {
  const Terms& terms = behaviour.terms;
  const bool dies = terms.mortality > 0.0;
  motion.follow(behaviour, dies ? 0.0 : kAlmostNever * terms.rho);
  mass.fill(0.0);
  motion.add_births(mass);
  for (int j = 0; !dies && j < model.states(); ++j) mass(0, j) = terms.income->shares[j];
  const int nodes = dies ? model.nodes() : highest_reached(*terms.income, motion.system) + 1;
  motion.solver.factor(motion.system, nodes);
  motion.solver.solve_transposed(mass);
  const double scale = 1.0 / total_mass(mass);
  model.each([&](int i, int j) {
    const double share = mass(i, j) * scale;
    mass(i, j) = std::abs(share) < kLeakedMass ? 0.0 : share;
  });
}

bool oscillates(const Model& model, const Field& weights) {
  const Nodes& x = model.wealth;
  double negative = 0.0;
  bool inside = true;
  for (int j = 0; j < model.states(); ++j) {
    double share = 0.0, height = 0.0;
    for (int i = 0; i < model.nodes(); ++i) {
      negative -= std::min(weights(i, j), 0.0);
      share += weights(i, j);
      height += weights(i, j) * (x[i] - x.front());
    }
    inside =
        inside && height >= 0.0 && height <= (1.0 + kSumRounding) * share * (x.back() - x.front());
  }
  return !(negative <= kMostNegativeWeight && inside);
}

double mean_wealth(const Nodes& wealth, const Field& mass) {
  double sum = 0.0;
  mass.each([&](int i, int j) { sum += mass(i, j) * wealth[i]; });
  return sum;
}

}  // namespace

void stationary_mass(const Model& model, const Behaviour& behaviour, Motion& motion, Field& mass) {
  if (model.order == 1) {
    motion.follow(behaviour);
    return mass_from_the_top(*behaviour.terms.income, motion, mass);
  }
  const bool counts_tail = model.parts.open_top() && Tail(model, behaviour.terms).has_moment(1.0);
  motion.open_top(counts_tail);
  for (const bool two_points : {false, true}) {
    motion.uses_two_points = two_points;
    weights_from_the_start(model, behaviour, motion, mass);
    if (!oscillates(model, mass)) return;
  }
  if (counts_tail && average(model, behaviour, mass, {kTopMass})[kTopMass] < 0.0) {
    // The grid's own error has taken a very fat tail past an infinite mean.
    motion.open_top(false);
    weights_from_the_start(model, behaviour, motion, mass);
  }
  const double total = total_mass(mass);
  if (!std::isfinite(total)) throw Stall("unbalanced", {{"imbalance", total}});
}

double verify_balance(const Motion& motion, const Field& mass, double tolerance) {
  const JumpSystem& system = motion.system;
  Field net(mass.nodes(), mass.rows());
  motion.add_net_flow(mass, net);
  double worst = 0.0, gross = 0.0;
  bool nonnegative = true;
  mass.each([&](int i, int j) {
    const double exit = system.up(i, j) + system.down(i, j) + system.slack(i, j);
    gross = std::max(gross, std::abs(mass(i, j) * exit));
    worst = std::max(worst, std::abs(net(i, j)));
    nonnegative &= mass(i, j) >= 0.0;
  });
  for (const Link& link : system.links) {
    for (int i = 0; i < mass.nodes(); ++i) gross = std::max(gross, mass(i, link.first) * link.rate);
  }
  const double imbalance = worst == 0.0 ? 0.0 : worst / gross;
  const bool is_probability =
      std::abs(total_mass(mass) - 1.0) <= kBalanceTolerance && (nonnegative || system.is_wide());
  if (!(is_probability && imbalance <= tolerance))
    throw Stall("unbalanced", {{"imbalance", imbalance}});
  return imbalance;
}

double total_mass(const Field& mass) {
  double sum = 0.0;
  mass.each([&](int i, int j) { sum += mass(i, j); });
  return sum;
}

Field reported_mass(const Nodes& wealth, Field weights) {
  const double mean = mean_wealth(wealth, weights);
  bool exact = true;
  for (int j = 0; j < weights.rows(); ++j) exact &= remove_negative_weights(wealth, weights.row(j));
  if (exact) return weights;

  // A step in time has carried a whole state past an end, so the others make up its total and mean.
  const double total = total_mass(weights), centre = mean_wealth(wealth, weights) / total;
  double variance = 0.0;
  weights.each(
      [&](int i, int j) { variance += weights(i, j) / total * std::pow(wealth[i] - centre, 2); });
  // No mass on the nodes has a mean below the first.
  const double tilt = variance > 0.0 && mean > wealth.front() ? (mean - centre) / variance : 0.0;
  weights.each(
      [&](int i, int j) { weights(i, j) *= std::max(1.0 + tilt * (wealth[i] - centre), 0.0); });
  const double scale = 1.0 / total_mass(weights);
  weights.each([&](int i, int j) { weights(i, j) *= scale; });
  if (mean > wealth.back()) throw Failure("mean_beyond_grid", {{"upper", wealth.back()}});
  return weights;
}

double wealth_reached(const Nodes& wealth, const Field& mass, double tail) {
  double above = 0.0;
  for (int i = mass.nodes() - 1; i > 0; --i) {
    for (int j = 0; j < mass.rows(); ++j) above += std::abs(mass(i, j));
    if (above > tail) return wealth[i];
  }
  return wealth.front();
}

}  // namespace hact
