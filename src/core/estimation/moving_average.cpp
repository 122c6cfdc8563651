#include "core/estimation/moving_average.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/estimation/sliding_products.h"
#include "core/math/rows.h"
#include "core/math/spline.h"

namespace hact {
namespace {

// Weights are dropped once the variance that they add is this share of what two periods add. For a
// smooth series that is about the variance of its surprises, on which the likelihood rests.
constexpr double kNegligibleVariance = 1e-7;

constexpr int kMostPeriods = 2000000;

// Modes are added until they miss no more than this share of a variable's variance.
constexpr double kMissedVariance = 1e-3;
constexpr int kMostModes = 150;

// The weights of a variable on the motion at one point of each period.
void sample(const Spline& response, const Sampling& sampling, double point, int count,
            double* out) {
  const double period = sampling.period;
  if (!sampling.averages) return response.sample(point * period, period, count, false, out);
  response.sample((point - 1.0) * period, period, count + 1, true, out);
  for (int lag = 0; lag < count; ++lag) out[lag] = (out[lag] - out[lag + 1]) / period;
}

// What the motion between two points of a period adds to the variance, in it and in the next.
double early_variance(const Spline& response, const Sampling& sampling, const GaussRule& rule,
                      double from = 0.0, double to = 1.0) {
  double variance = 0.0, weights[3];
  for (std::size_t node = 0; node < rule.nodes.size(); ++node) {
    sample(response, sampling, from + (to - from) * rule.nodes[node], 2, weights);
    variance += rule.weights[node] * (weights[0] * weights[0] + weights[1] * weights[1]);
  }
  return variance * (to - from) * sampling.period;
}

// The same for a whole period, on cells that double, so that the fastest start is followed.
double exact_early_variance(const Spline& response, const Sampling& sampling, double first_step) {
  static const GaussRule rule(3);
  double variance = 0.0, from = 0.0, to = 4.0 * first_step / sampling.period;
  while (from < 1.0) {
    variance += early_variance(response, sampling, rule, from, std::min(to, 1.0));
    from = to;
    to *= 2.0;
  }
  return variance;
}

// The integral of the squared response from each date on, by trapezoids.
Series variance_beyond(const Series& times, const Series& response) {
  Series beyond(times.size());
  for (std::size_t k = times.size() - 1; k-- > 0;) {
    const double squares = response[k] * response[k] + response[k + 1] * response[k + 1];
    beyond[k] = beyond[k + 1] + 0.5 * squares * (times[k + 1] - times[k]);
  }
  return beyond;
}

// Cuts off the late weights whose squares sum to a negligible variance. In a covariance at one of
// the first `lags`, a dropped weight multiplies an early, large one rather than itself, so there
// the test is on that product.
Field without_negligible_lags(const Field& weights, const Series& negligible, int lags,
                              Pacer& pacer) {
  int kept = 0;
  for (int variable = 0; variable < weights.rows(); ++variable) {
    const double* row = weights.row(variable);
    const double most = negligible[variable];
    const double total = std::inner_product(row, row + weights.nodes(), row, 0.0);
    int lag = weights.nodes();
    for (double dropped = 0.0; lag > kept; --lag) {
      dropped += row[lag - 1] * row[lag - 1];
      if (dropped > most || (lag <= lags && dropped * total > 10.0 * most * most)) break;
    }
    kept = lag;
    pacer.count(weights.nodes());
  }
  return weights.resized(kept);
}

}  // namespace

MovingAverage::MovingAverage(const Series& times, const std::vector<Series>& responses,
                             const Series& impulses, double decay, const Sampling& sampling,
                             int most_lag, const Poll& poll)
    : most_lag_(most_lag) {
  Pacer pacer(poll);
  int order = 4 + static_cast<int>(std::min(decay * sampling.period, 36.0));
  GaussRule rule(order);
  std::vector<Spline> splines;
  Series negligible;
  double reach = 0.0;
  for (const Series& response : responses) {
    const Series beyond = variance_beyond(times, response);
    const Spline& spline = splines.emplace_back(times, response);
    const double early = exact_early_variance(spline, sampling, times[1]);
    const double allowed = kMissedVariance * (sampling.averages ? early : beyond[0]);
    while (std::abs(early_variance(spline, sampling, rule) - early) > allowed) {
      order += order / 2;
      if (order > kMostModes)
        throw Failure("too_fast", {{"period", sampling.period}, {"variable", splines.size()}});
      rule = GaussRule(order);
    }
    const double least = kNegligibleVariance * std::max(early, 1e-7 * beyond[0]);
    const auto late =
        std::lower_bound(times.begin(), times.end(), 0.7 * times.back()) - times.begin();
    if (!(beyond[late - 1] <= 1e-6 * beyond[0]))
      throw Failure("never_fades", {{"horizon", times.back()}});
    const auto end =
        std::find_if(beyond.begin(), beyond.end(), [&](double x) { return x <= least; });
    reach = std::max(reach, times[end - beyond.begin()] / sampling.period);
    negligible.push_back(2.0 * decay * least);
  }
  if (reach > kMostPeriods) throw Failure("too_persistent", {{"periods", kMostPeriods}});

  const int lags = std::max(static_cast<int>(reach) + 3, most_lag + 1),
            variables = static_cast<int>(responses.size());
  const double scale = std::sqrt(2.0 * decay * sampling.period);
  if (1.0 * order * lags * variables > kMostNumbers)
    throw Failure("too_many_weights", {{"most", kMostNumbers}});
  for (int mode = 0; mode < order; ++mode) {
    modes.emplace_back(lags, variables);
    pacer.count(1.0 * lags * variables);
  }
  Field at_nodes(lags, order);
  Series weights(order);
  for (int variable = 0; variable < variables; ++variable) {
    for (int node = 0; node < order; ++node) {
      sample(splines[variable], sampling, rule.nodes[node], lags, at_nodes.row(node));
      at_nodes(lags, node) = 0.0;
      if (sampling.averages && !impulses.empty())
        at_nodes(0, node) += impulses[variable] / sampling.period;
      pacer.count(lags);
    }
    for (int mode = 0; mode < order; ++mode) {
      for (int node = 0; node < order; ++node)
        weights[node] = scale * rule.weights[node] * rule.polynomials[mode][node];
      row_kernels().add_combination(rows_of(at_nodes, 0, order), weights.data(),
                                    modes[mode].row(variable));
      pacer.count(1.0 * lags * order);
    }
  }
  for (Field& mode : modes) mode = without_negligible_lags(mode, negligible, most_lag + 1, pacer);
}

Series MovingAverage::covariances(const Poll& poll) const {
  const int variables = modes[0].rows(), lags = most_lag_ + 1;
  Pacer pacer(poll);
  Fourier fourier;
  Series result(std::size_t{1} * variables * variables * lags);
  std::vector<double*> sums(variables);
  for (const Field& mode : modes) {
    const int length = mode.nodes(), reached = std::min(lags, length);
    const SlidingProducts products(mode, reached, fourier, pacer);
    Series padded(length + reached + kMaxLanes);
    for (int variable = 0; variable < variables; ++variable) {
      std::copy_n(mode.row(variable), length, padded.begin());
      for (int other = 0; other < variables; ++other)
        sums[other] = result.data() + (std::ptrdiff_t{other} * variables + variable) * lags;
      products.add(padded.data(), sums, pacer);
    }
  }
  return result;
}

}  // namespace hact
