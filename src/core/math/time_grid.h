#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace hact {

// One step of the two-step backward differentiation formula (BDF2). The derivative at the new date
// is rate * (new - history), with history = last + lead * (last - the one before).
struct Stride {
  double rate;
  double lead;

  double history(double last, double before) const { return last + lead * (last - before); }
};

inline Stride two_step_stride(double step, double previous) {
  const double ratio = step / previous;
  return {(1.0 + 2.0 * ratio) / ((1.0 + ratio) * step), ratio * ratio / (1.0 + 2.0 * ratio)};
}

class TimeGrid {
 public:
  explicit TimeGrid(std::vector<double> times) : times_(std::move(times)) {}

  int dates() const { return static_cast<int>(times_.size()); }
  double time(int k) const { return times_[k]; }

  // The length of the step after date k. Past the horizon the last step repeats.
  double step(int k) const {
    const int cell = std::min(k, dates() - 2);
    return times_[cell + 1] - times_[cell];
  }

  // Reaches date k from the two dates after it.
  Stride backward(int k) const { return stride(step(k), step(k + 1)); }

  // Reaches date k from the two before it. Paths have a kink at time 0, so the first step cannot
  // look across it and is implicit Euler.
  Stride forward(int k) const {
    return k == 1 ? Stride{1.0 / step(0), 0.0} : stride(step(k - 1), step(k - 2));
  }

  // Whether date k follows the one before by only a moment, which is how a jump is written. Both
  // kinds of step restart there of themselves, by the rule of stride().
  bool follows_jump(int k) const {
    if (k <= 0 || k >= dates()) return false;
    double longest = 0.0;
    for (int near = std::max(k - 3, 0); near <= k + 1; ++near)
      longest = std::max(longest, step(near));
    return step(k - 1) < 1e-3 * longest;
  }

  // The derivative of a series at date k > 0, as the forward steps see it.
  double derivative(const std::vector<double>& series, int k) const {
    const double history = forward(k).history(series[k - 1], series[std::max(k - 2, 0)]);
    return forward(k).rate * (series[k] - history);
  }

  // The same, but at date 0 and after a jump it looks ahead, along a parabola where it can.
  double slope(const std::vector<double>& series, int k) const {
    if (k > 0 && (!follows_jump(k) || k + 1 == dates())) return derivative(series, k);
    if (follows_jump(k + 1)) return slope(series, k + 1);
    const double first = (series[k + 1] - series[k]) / step(k);
    if (k + 2 >= dates() || follows_jump(k + 2)) return first;
    const double second = (series[k + 2] - series[k + 1]) / step(k + 1);
    return first - step(k) * (second - first) / (step(k) + step(k + 1));
  }

  bool has_jumps() const {
    for (int k = 1; k < dates(); ++k) {
      if (follows_jump(k)) return true;
    }
    return false;
  }

  bool is_even() const {
    for (int k = 1; k + 1 < dates(); ++k) {
      if (std::abs(step(k) - step(0)) > 1e-9 * step(0)) return false;
    }
    return true;
  }

 private:
  // BDF2 is unstable when steps grow by more than 1 + sqrt(2); implicit Euler takes those.
  static Stride stride(double step, double previous) {
    return step > 2.4 * previous ? Stride{1.0 / step, 0.0} : two_step_stride(step, previous);
  }

  std::vector<double> times_;
};

// Steps that start at `first` and grow by a fifth each, until they pass `horizon`.
inline TimeGrid graded_grid(double first, double horizon) {
  std::vector<double> times{0.0};
  while (times.back() < horizon || times.size() < 12) times.push_back(first + 1.2 * times.back());
  return TimeGrid(std::move(times));
}

}  // namespace hact
