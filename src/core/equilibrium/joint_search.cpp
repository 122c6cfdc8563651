#include "core/equilibrium/joint_search.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace hact {
namespace {

constexpr int kMostSteps = 100;
constexpr int kMostRefusals = 9;  // In a row
// A refused step costs this much more patience if the slopes show no root within the bounds.
constexpr int kHopelessCost = 3;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

// In the market's units and on the unit cube.
constexpr double kFirstRadius = 0.5;
constexpr double kLongestRadius = 2.0;
constexpr double kLeastDifference = 1e-5;  // Any shorter, and rounding shows in the slopes.
// The market's own search closes such a gap in a step, which moves the targets as predicted.
constexpr double kClosableGap = 1e-7;

// Of a step's length: the correction that it may call for, and that lets the next be longer.
constexpr double kFairCorrection = 0.7;
constexpr double kSmallCorrection = 0.3;

// Misses are judged as if the market had cleared, to about this share of what that moves them.
constexpr double kDoubtfulShift = 0.1;

constexpr double kLevelStep = 0.01;  // On the unit cube

bool is_faced(const Visit& at, std::size_t variable) {
  return !at.exact || variable >= at.unknowns.size() || at.exact->is_faced[variable];
}

JointSlopes::Step step_within(const JointSlopes& slopes, const JointSlopes::Standing& from,
                              const Point& place, double radius) {
  Point low, high;
  for (const double x : place) {
    low.push_back(std::max(-x, -radius));
    high.push_back(std::min(1.0 - x, radius));
  }
  return slopes.step(from, low, high);
}

}  // namespace

double JointSearch::difference_step() const {
  return std::max(std::sqrt(economy_->control.tol_value), kLeastDifference);
}

Visit JointSearch::moved(const Visit& from, const Point& change) const {
  Visit to{from.candidate, from.unknowns};
  for (int u = 0; u < from.conditions(); ++u) to.unknowns[u] += change[u] * units_[u];
  Point place = from.candidate->place;
  for (std::size_t k = 0; k < place.size(); ++k)
    place[k] = std::clamp(place[k] + change[from.conditions() + k], 0.0, 1.0);
  if (place != from.candidate->place) to.candidate = (*candidates_)(place);
  return to;
}

// One-sided differences. Unknowns that households do not face go first, as they need no solve.
bool JointSearch::measure(const Visit& at) {
  const Point& place = at.candidate->place;
  const std::size_t unknowns = at.unknowns.size(), count = unknowns + place.size();
  units_ = at.exact ? at.exact->units : at.candidate->market->units();
  std::vector<Point> measured(count);
  const auto measure_column = [&](std::size_t v) {
    for (const double step : {-difference_step(), difference_step()}) {
      if (v >= unknowns && std::abs(place[v - unknowns] + step - 0.5) > 0.5) continue;
      Point change(count);
      change[v] = step;
      Visit other = moved(at, change);
      if (!economy_->evaluate(other)) continue;
      for (std::size_t row = 0; row < at.outputs.size(); ++row)
        measured[v].push_back((other.outputs[row] - at.outputs[row]) / step);
      for (int row = 0; at.exact && other.exact && v < unknowns && row < at.conditions(); ++row) {
        const int u = static_cast<int>(v);
        measured[v][row] -=
            0.5 * units_[v] * (at.exact->by_unknown(row, u) + other.exact->by_unknown(row, u));
      }
      return true;
    }
    return false;
  };
  for (const bool faced : {false, true}) {
    for (std::size_t v = 0; v < count; ++v) {
      if (is_faced(at, v) == faced && !measure_column(v)) return false;
    }
  }
  learnt_ = std::move(measured);
  travelled_ = 0.0;
  return true;
}

std::vector<Point> JointSearch::columns(const Visit& at) const {
  std::vector<Point> result = learnt_;
  for (int u = 0; at.exact && u < at.conditions(); ++u) {
    for (int row = 0; row < at.conditions(); ++row)
      result[u][row] += units_[u] * at.exact->by_unknown(row, u);
  }
  return result;
}

// Broyden's update, in the variables that bear on households. The exact slopes are those halfway.
void JointSearch::learn(const Visit& from, const Visit& to, const Point& change) {
  const std::vector<Point> before = columns(from), after = columns(to);
  Point faced = change;
  for (std::size_t v = 0; v < change.size(); ++v) faced[v] = is_faced(from, v) ? change[v] : 0.0;
  const double length = norm(faced);
  travelled_ += length;
  // A shorter step shows only the noise of households' solver.
  if (length < 0.01 * difference_step()) return;
  for (std::size_t row = 0; row < from.outputs.size(); ++row) {
    double surprise = to.outputs[row] - from.outputs[row];
    for (std::size_t v = 0; v < change.size(); ++v)
      surprise -= 0.5 * (before[v][row] + after[v][row]) * change[v];
    for (std::size_t v = 0; v < change.size(); ++v)
      learnt_[v][row] += surprise * faced[v] / (length * length);
  }
}

// Takes the step if it is progress, and returns the correction that it calls for, over its length.
// That is infinite if it was refused. Unlike a sum of residuals, it does not depend on their units.
double JointSearch::try_step(Visit& at, const JointSlopes& slopes, const JointSlopes::Step& step) {
  Visit next = moved(at, step.change);
  if (!economy_->evaluate(next)) return kInfinity;
  Point expected = slopes.effect(step.change), surprise(expected.size());
  for (std::size_t row = 0; row < surprise.size(); ++row) {
    expected[row] += at.outputs[row];
    surprise[row] = next.outputs[row] - expected[row];
  }
  const std::size_t count = at.candidate->place.size();
  const JointSlopes::Standing error = slopes.standing(surprise);
  const double length = norm(step.change);
  const double correction =
      norm(slopes.step(error, Point(count, -kInfinity), Point(count, kInfinity)).change) / length;

  const JointSlopes::Standing before = slopes.standing(at.outputs),
                              after = slopes.standing(next.outputs);
  const double gain = norm(before.misses) - norm(after.misses);
  const double promised = norm(before.misses) - norm(slopes.standing(expected).misses);
  // Where misses will remain, slopes may be right in all that they can mend and still do harm.
  const bool misses_remain = step.miss > 0.5 * norm(before.misses);
  const bool does_harm = misses_remain && gain < -kDoubtfulShift * before.shift;
  const bool is_as_predicted = correction <= kFairCorrection && !does_harm;
  // Near a least miss the slopes are singular, and only the misses and the market can tell.
  const bool market_follows = norm(error.gap) <= kFairCorrection * length;
  const bool only_clears = next.candidate == at.candidate;
  if (!is_as_predicted && !(market_follows && (only_clears || gain > 0.0))) return kInfinity;
  learn(at, next, step.change);
  at = std::move(next);
  // Those that remain bend the valley of their squares, which shows only in a poor gain.
  const bool gains_little = gain < 0.5 * promised;
  const bool mostly_clears = norm(before.gap) > 0.5 * length;
  return misses_remain && gains_little && !mostly_clears ? 1.0 : std::min(correction, 1.0);
}

Ending JointSearch::descend(Visit& at, const Goal& goal) {
  miss = kInfinity;
  if (!economy_->evaluate(at)) return Ending::kLost;
  travelled_ = kInfinity;
  bool must_measure = learnt_.empty();
  double radius = kFirstRadius;
  int patience = goal.patience;
  for (int count = 0, refusals = 0; count < kMostSteps && refusals < kMostRefusals; ++count) {
    if (std::exchange(must_measure, false) && !measure(at)) break;
    const JointSlopes slopes(columns(at), at.conditions(), at.targets());
    const JointSlopes::Standing now = slopes.standing(at.outputs);
    const Point& place = at.candidate->place;
    const double gap = largest_size(now.gap), worst = largest_size(now.misses);
    miss = norm(now.misses);
    if (gap <= kClosableGap && now.shift <= goal.enough &&
        worst <= (refusals > 0 ? goal.enough : goal.miss))
      return Ending::kMet;

    JointSlopes::Step step = step_within(slopes, now, place, radius);
    if (!std::isfinite(norm(step.change))) {
      if (travelled_ == 0.0) break;
      must_measure = true;
      continue;
    }
    if (step.miss <= goal.miss && largest_size(step.change) <= goal.step) {
      at = moved(at, step.change);
      miss = 0.0;
      return at.candidate ? Ending::kMet : Ending::kLost;
    }
    const bool has_given_up = patience <= 0 || count >= kMostSteps / 2;
    const bool only_clears = has_given_up || miss - step.miss <= goal.gain * miss;
    if (only_clears && gap <= std::max(goal.step, kClosableGap)) {
      must_measure = !has_given_up && !goal.trusts_slopes && travelled_ > 10.0 * difference_step();
      if (!must_measure) return Ending::kNearest;
      continue;
    }
    if (only_clears) step = step_within(slopes, now, place, 0.0);
    const bool sees_root = step_within(slopes, now, place, 1.0).miss <= goal.miss;

    const double length = std::min(largest_size(step.change), 2.0 * radius);
    const double share = length / largest_size(step.change);
    for (double& change : step.change) change *= share;
    const double correction = try_step(at, slopes, step);
    if (std::isfinite(correction)) {
      refusals = 0;
      if (correction <= kSmallCorrection) radius = std::clamp(2.0 * length, radius, kLongestRadius);
      continue;
    }
    ++refusals;
    patience -= sees_root ? 1 : kHopelessCost;
    if (patience <= 0 && !only_clears) continue;
    // With slopes that were only learnt, a failed step is better answered by measuring them.
    must_measure = travelled_ > 0.0 && worst + now.shift > goal.enough;
    if (!must_measure || !sees_root) radius = (must_measure ? 0.5 : 0.2) * length;
  }
  miss = kInfinity;
  return Ending::kLost;
}

bool JointSearch::is_level(const Visit& at, double gain) {
  if (travelled_ > 10.0 * difference_step() && !measure(at)) return false;
  const JointSlopes slopes(columns(at), at.conditions(), at.targets());
  const JointSlopes::Standing now = slopes.standing(at.outputs);
  return step_within(slopes, now, at.candidate->place, kLevelStep).miss >=
         (1.0 - gain) * norm(now.misses);
}

Lead JointSearch::lead(const Visit& at) const {
  const std::vector<Point> all = columns(at);
  Lead result{at.unknowns};
  if (at.has_one_rate()) {
    result.slope = all[0][0] * at.asset_scale / units_[0];
    return result;
  }
  const Point own_units = at.candidate->market->units();
  result.slopes = Square(at.conditions());
  result.responses.resize(at.conditions());
  for (int u = 0; u < at.conditions(); ++u) {
    for (int row = 0; row < at.conditions(); ++row)
      result.slopes(row, u) = all[u][row] * own_units[u] / units_[u];
    std::transform(all[u].end() - kMeanPlaces, all[u].end(), result.responses[u].begin(),
                   [&](double slope) { return slope / units_[u]; });
  }
  return result;
}

}  // namespace hact
