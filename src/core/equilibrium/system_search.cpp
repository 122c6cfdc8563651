#include "core/equilibrium/system_search.h"

#include <algorithm>
#include <cmath>

#include "core/equilibrium/feasible_rates.h"

namespace hact {
namespace {

constexpr int kMostSteps = 80;
constexpr int kPatience = 5;

Point scaled(Point x, double factor) {
  for (double& number : x) number *= factor;
  return x;
}

// Each condition over the size of its slopes, so that all count alike.
Point row_weights(const Square& slopes) {
  Point weights(slopes.size);
  for (int row = 0; row < slopes.size; ++row) {
    double size = 1e-300;
    for (int u = 0; u < slopes.size; ++u) size = std::max(size, std::abs(slopes(row, u)));
    weights[row] = 1.0 / size;
  }
  return weights;
}

double weighted_norm(const Square& slopes, Point excess) {
  const Point weights = row_weights(slopes);
  for (std::size_t row = 0; row < excess.size(); ++row) excess[row] *= weights[row];
  return norm(excess);
}

// The step of Levenberg and Marquardt, which exists where the slopes are singular too.
Point damped_step(const Square& slopes, const Point& excess, double damping) {
  const Point weights = row_weights(slopes);
  Square normal(slopes.size);
  Point gradient(slopes.size);
  for (int u = 0; u < slopes.size; ++u) {
    normal(u, u) = damping;
    for (int row = 0; row < slopes.size; ++row) {
      const double slope = slopes(row, u) * weights[row] * weights[row];
      gradient[u] += slope * excess[row];
      for (int v = 0; v < slopes.size; ++v) normal(u, v) += slope * slopes(row, v);
    }
  }
  return solve_dense(normal, gradient);
}

}  // namespace

SystemSearch::SystemSearch(Supply& supply, const Control& control)
    : supply_(supply), control_(control), units_(supply.market.units()) {}

std::optional<Point> SystemSearch::excess_at(const Point& unknowns) {
  if (!admits(supply_.types, supply_.market.terms(unknowns))) return std::nullopt;
  if (++trials_ > control_.max_iterations) {
    throw Failure("system_limit", {{"iterations", trials_ - 1}});
  }
  try {
    Point excess = supply_.excess_at(unknowns, control_);
    if (std::isfinite(norm(excess))) return excess;
  } catch (const Stall&) {
    // Wild prices can defeat the household's solver, where nearer ones need not.
    if (control_.max_iterations < Control().max_iterations) throw;
  }
  return std::nullopt;
}

bool SystemSearch::measure_slopes(Lead& lead) {
  const int count = static_cast<int>(units_.size());
  lead.slopes = Square(count);
  for (int u = 0; u < count; ++u) {
    std::optional<Point> moved;
    double step = 0.0;
    for (const double size : {-1e-5, 1e-5}) {
      Point unknowns = lead.unknowns;
      unknowns[u] += size * units_[u];
      step = size;
      moved = excess_at(unknowns);
      if (moved) break;
    }
    if (!moved) return false;
    for (int row = 0; row < count; ++row)
      lead.slopes(row, u) = ((*moved)[row] - lead.excess[row]) / step;
  }
  return true;
}

// Moves by minus `step` if that is an improvement, and then learns the slopes along it.
bool SystemSearch::try_step(Lead& lead, const Point& step, bool by_newton_measure) {
  if (!std::isfinite(norm(step))) return false;
  Point unknowns = lead.unknowns;
  for (std::size_t u = 0; u < step.size(); ++u) unknowns[u] -= step[u] * units_[u];
  const std::optional<Point> excess = excess_at(unknowns);
  if (!excess) return false;
  const auto distance = [&](const Point& from) {
    return by_newton_measure ? norm(solve_dense(lead.slopes, from))
                             : weighted_norm(lead.slopes, from);
  };
  const double before = distance(lead.excess);
  if (!(distance(*excess) < before - 0.1 * (by_newton_measure ? norm(step) : 1e-3 * before)))
    return false;

  const Point predicted = multiply(lead.slopes, step);
  const double squared_length = norm(step) * norm(step);
  for (int row = 0; row < lead.slopes.size; ++row) {
    const double surprise = lead.excess[row] - (*excess)[row] - predicted[row];
    for (int u = 0; u < lead.slopes.size; ++u)
      lead.slopes(row, u) += surprise * step[u] / squared_length;
  }
  lead.unknowns = unknowns;
  lead.excess = *excess;
  return true;
}

// With slopes that were only learnt, a failed step is better answered by measuring them.
bool SystemSearch::take_step(Lead& lead, bool persist) {
  const Point newton = solve_dense(lead.slopes, lead.excess);
  const double longest = largest_size(newton);
  if (!persist) return longest < 1.0 && try_step(lead, newton, true);
  double length = std::min(1.0, 2.0 / longest);
  for (int halving = 0; halving < 7 && longest < 1e3; ++halving, length *= 0.5) {
    if (try_step(lead, scaled(newton, length), true)) return true;
  }
  for (const double damping : {1e-4, 1e-2, 1.0, 10.0, 100.0, 1000.0}) {
    const Point step = damped_step(lead.slopes, lead.excess, damping);
    if (try_step(lead, scaled(step, std::min(1.0, 1.0 / largest_size(step))), false)) return true;
  }
  return false;
}

// Steps weigh conditions by their slopes, so one that cannot be met drags the others with it. Of
// the user's equations, a failure is therefore reported where they came nearest.
bool SystemSearch::follow(Lead& lead) {
  Lead nearest;
  if (descend(lead, nearest)) return true;
  if (!lead.starts_with_rate && !nearest.excess.empty()) lead = nearest;
  return false;
}

bool SystemSearch::descend(Lead& lead, Lead& nearest) {
  const std::optional<Point> first = excess_at(lead.unknowns);
  if (!first) return false;
  lead.excess = *first;
  // A rate's unit is the discount rate, so this is well within its tolerance.
  const double tolerance = 0.2 * control_.tol_rate;
  bool fresh = lead.slopes.size == 0;
  if (fresh && !measure_slopes(lead)) return false;
  std::vector<double> misses;
  for (int step = 0; step < kMostSteps; ++step) {
    const double distance = largest_size(solve_dense(lead.slopes, lead.excess));
    misses.push_back(norm(lead.excess));
    if (step == 0 || misses[step] < norm(nearest.excess)) nearest = lead;
    const bool creeps = step >= kPatience && misses[step] > 0.95 * misses[step - kPatience];
    if (creeps && lead.is_thrifty && misses[step] < misses[step - kPatience] * 1.05) return false;
    if (distance <= tolerance) return excess_at(lead.unknowns).has_value();
    if (take_step(lead, fresh)) {
      fresh = false;
    } else if (distance <= 50.0 * tolerance) {
      // The households' own tolerance leaves noise of about this size.
      return excess_at(lead.unknowns).has_value();
    } else if (fresh || !measure_slopes(lead)) {
      return false;
    } else {
      fresh = true;
    }
  }
  return false;
}

}  // namespace hact
