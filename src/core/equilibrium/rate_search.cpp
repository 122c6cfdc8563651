#include "core/equilibrium/rate_search.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace hact {
namespace {

// How far the poles of the log odds lie outside the range, in units of the rate
constexpr double kLowPoleGap = 1e-3;
constexpr double kHighPoleGap = 1e-9;     // Nearer, since assets do have a pole at the top
constexpr double kClosedBracket = 1e-14;  // Rates this near, relatively, differ only by rounding.
// Below the highest rate, in its units: where liquid wealth can turn, if there is a second asset.
constexpr Interval kTellingGaps{1e-3, 30.0};
constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

// Tames the poles of the excess at both ends of the range.
double flattened(const Trial& trial, double unit) { return std::asinh(trial.excess / unit); }

}  // namespace

RateSearch::RateSearch(std::function<Trial(double)> try_rate, const Interval& range, double rho,
                       const Control& control)
    : try_rate_(std::move(try_rate)), range_(range), rho_(rho), control_(control) {
  const double unit = std::min(rho, range.high - range.low);
  poles_ = {range.low - kLowPoleGap * unit, range.high + kHighPoleGap * unit};
}

double RateSearch::position_of(double r) const {
  return std::log((r - poles_.low) / (poles_.high - r));
}

double RateSearch::rate_at(double position) const {
  const double r = poles_.high - (poles_.high - poles_.low) / (1.0 + std::exp(position));
  return std::clamp(r, range_.low, range_.high);
}

RateSearch::Visit RateSearch::visit(double position) {
  const double r = rate_at(position);
  const Trial trial = try_rate_(r);
  if (++trials_ > control_.max_iterations) {
    throw Failure("search_limit",
                  {{"iterations", trials_ - 1}, {"r", r}, {"excess", trial.excess}});
  }
  return {position, r, trial};
}

bool RateSearch::cleared(const Visit& point, double slope) const {
  const double excess = std::abs(point.trial.excess);
  // Near the top of the range, assets need more digits of r than r itself does.
  const double tolerance = control_.tol_rate * std::min(0.1, 0.02 * (poles_.high - point.r) / rho_);
  return point.trial.is_small(control_) &&
         excess <= std::abs(slope) * std::max(tolerance, 2.0 * kEpsilon * std::abs(point.r));
}

double RateSearch::next_position(const Visit& previous, const Visit& latest) const {
  const double unit = std::min(previous.trial.size, latest.trial.size);
  const double before = flattened(previous.trial, unit), now = flattened(latest.trial, unit);
  return latest.position - now * (latest.position - previous.position) / (now - before);
}

bool RateSearch::follow(Lead& lead) {
  const double first = position_of(range_.low), last = position_of(range_.high);
  Visit latest = visit(position_of(std::clamp(lead.unknowns[0], range_.low, range_.high)));
  if (cleared(latest, lead.slope)) {
    lead.unknowns[0] = latest.r;
    return true;
  }
  const double rise = lead.slope < 0.0 ? -1.0 : 1.0;
  const double direction = latest.trial.excess < 0.0 ? rise : -rise;
  const double rate_by_position =
      (latest.r - poles_.low) * (poles_.high - latest.r) / (poles_.high - poles_.low);
  double wanted = -latest.trial.excess / (lead.slope * rate_by_position);
  for (int stride = 1;; ++stride) {
    // Creeping up on a root from one side is fine at first; later steps must try to cross it.
    double length = wanted * direction > 0.0 ? std::min(std::abs(wanted), 1.0 * stride) : stride;
    if (stride > 6) length *= 2.0;
    length =
        std::max(length, 8.0 * kEpsilon * (std::abs(latest.position) + rho_ / rate_by_position));
    const double position = std::clamp(latest.position + direction * length, first, last);
    if (position == latest.position) return false;
    const Visit previous = std::exchange(latest, visit(position));
    if (latest.trial.excess * rise * direction >= 0.0) return close_in(previous, latest, lead);
    const double slope = (latest.trial.excess - previous.trial.excess) / (latest.r - previous.r);
    if (slope * rise > 0.0 && std::isfinite(slope)) {
      lead.unknowns = {latest.r};
      lead.slope = slope;
    }
    if (cleared(latest, lead.slope)) {
      lead.unknowns[0] = latest.r;
      return true;
    }
    wanted = next_position(previous, latest) - latest.position;
  }
}

// The excess has opposite signs at `previous` and `latest`.
bool RateSearch::close_in(Visit previous, Visit latest, Lead& lead) {
  Visit opposite = previous;
  // Noise can turn the sign of a short secant, but not that of the bracket.
  const double rise = (latest.trial.excess - previous.trial.excess) * (latest.r - previous.r);
  double last_step = std::numeric_limits<double>::infinity(), step_before = last_step;
  for (;;) {
    const double slope = (latest.trial.excess - previous.trial.excess) / (latest.r - previous.r);
    lead.unknowns = {latest.r};
    lead.slope = std::copysign(std::isfinite(slope) ? slope : lead.slope, rise);
    if (cleared(latest, lead.slope)) return true;

    if (std::abs(latest.r - opposite.r) <= kClosedBracket * (rho_ + std::abs(latest.r)))
      return true;
    double position = next_position(previous, latest);
    const bool inside = (position - latest.position) * (opposite.position - position) > 0.0;
    if (!inside || std::abs(position - latest.position) > 0.5 * step_before)
      position = 0.5 * (latest.position + opposite.position);
    step_before = std::exchange(last_step, std::abs(position - latest.position));
    previous = std::exchange(latest, visit(position));
    if ((latest.trial.excess < 0.0) != (previous.trial.excess < 0.0)) opposite = previous;
  }
}

bool RateSearch::scan(Lead& lead, Interval& ends, bool spares_trials) {
  constexpr int kSteps = 48;
  const double first = position_of(range_.low), last = position_of(range_.high);
  Visit latest = visit(last);
  ends.high = latest.trial.excess;
  for (int k = 1; k <= kSteps; ++k) {
    const double position = last + (first - last) * k / kSteps;
    const double below = (range_.high - rate_at(position)) / rho_;
    if (spares_trials && k < kSteps && (below < kTellingGaps.low || below > kTellingGaps.high))
      continue;
    const Visit previous = std::exchange(latest, visit(position));
    if ((latest.trial.excess < 0.0) != (previous.trial.excess < 0.0)) {
      return close_in(previous, latest, lead);
    }
  }
  ends.low = latest.trial.excess;
  return false;
}

}  // namespace hact
