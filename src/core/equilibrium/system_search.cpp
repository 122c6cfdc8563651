#include "core/equilibrium/system_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/equilibrium/feasible_rates.h"

namespace hact {
namespace {

constexpr int kMostSteps = 80;
constexpr int kPatience = 5;

// In units. Households' means are good to about its square.
constexpr double kDifferenceStep = 1e-5;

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

bool SystemSearch::evaluate(Lead& lead) {
  const std::optional<Point> excess = excess_at(lead.unknowns);
  if (!excess) return false;
  lead.excess = *excess;
  lead.means = supply_.means;
  compose_jacobian(lead);
  return true;
}

bool SystemSearch::measure_at(Lead& lead, double sign) {
  return evaluate(lead) && measure_jacobian(lead, sign);
}

// The chain rule, through households' responses. Returns whether the market has exact derivatives.
bool SystemSearch::compose_jacobian(Lead& lead) {
  exact_ = supply_.market.jacobian(lead.unknowns, lead.means);
  if (!exact_) return false;
  units_ = exact_->units;
  for (int u = 0; u < lead.slopes.size; ++u) {
    const Means& response = lead.responses[u];
    for (int row = 0; row < lead.slopes.size; ++row) {
      const double direct = exact_->by_unknown(row, u);
      lead.slopes(row, u) = units_[u] * std::inner_product(response.begin(), response.end(),
                                                           exact_->by_mean[row].begin(), direct);
    }
  }
  return true;
}

bool SystemSearch::measure_jacobian(Lead& lead, double sign) {
  const int count = static_cast<int>(units_.size());
  lead.slopes = Square(count);
  lead.responses.assign(count, Means{});
  for (int u = 0; u < count; ++u) {
    if (exact_ && !exact_->is_faced[u]) continue;
    std::optional<Point> moved;
    double step = 0.0;
    for (const double side : {sign, -sign}) {
      Point unknowns = lead.unknowns;
      step = side * kDifferenceStep;
      unknowns[u] += step * units_[u];
      moved = excess_at(unknowns);
      if (moved) break;
    }
    if (!moved) return false;
    for (int row = 0; row < count; ++row)
      lead.slopes(row, u) = ((*moved)[row] - lead.excess[row]) / step;
    for (int mean = 0; mean < kMeanPlaces; ++mean)
      lead.responses[u][mean] = (supply_.means[mean] - lead.means[mean]) / (step * units_[u]);
  }
  compose_jacobian(lead);
  return true;
}

// Broyden's update: the least change that explains a move by minus `step` to where `excess` is.
void SystemSearch::learn(Lead& lead, const Point& step, const Point& excess) const {
  if (!exact_) {
    const Point predicted = multiply(lead.slopes, step);
    const double squared_length = norm(step) * norm(step);
    for (int row = 0; row < lead.slopes.size; ++row) {
      const double surprise = lead.excess[row] - excess[row] - predicted[row];
      for (int u = 0; u < lead.slopes.size; ++u)
        lead.slopes(row, u) += surprise * step[u] / squared_length;
    }
    return;
  }
  Point faced = step;
  Means surprise = lead.means;
  add_means(surprise, -1.0, supply_.means);
  for (std::size_t u = 0; u < step.size(); ++u) {
    if (!exact_->is_faced[u]) faced[u] = 0.0;
    add_means(surprise, -faced[u] * units_[u], lead.responses[u]);
  }
  // A shorter step shows only the noise of households' solver.
  const double length = norm(faced);
  for (std::size_t u = 0; u < step.size() && length > 0.01 * kDifferenceStep; ++u)
    add_means(lead.responses[u], faced[u] / (length * length * units_[u]), surprise);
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

  learn(lead, step, *excess);
  lead.unknowns = unknowns;
  lead.excess = *excess;
  lead.means = supply_.means;
  compose_jacobian(lead);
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
  if (!evaluate(lead)) return false;
  // A rate's unit is the discount rate, so this is well within its tolerance.
  const double tolerance = 0.2 * control_.tol_rate;
  bool fresh = lead.slopes.size == 0;
  if (fresh && !measure_jacobian(lead)) return false;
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
    } else if (fresh || !measure_jacobian(lead)) {
      return false;
    } else {
      fresh = true;
    }
  }
  return false;
}

}  // namespace hact
