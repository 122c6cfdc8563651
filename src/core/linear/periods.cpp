#include "core/linear/periods.h"

#include <algorithm>
#include <utility>

#include "core/linear/passes.h"
#include "core/linear/reduced_steps.h"

// Dates lie in the middles of steps, so that inputs jump between them. Steps of BDF2 then carry
// 1.5 x[k] - 0.5 x[k - 1] from one boundary to the next, which is therefore the stock there.

namespace hact {
namespace {

TimeGrid even_grid(int dates, double step) {
  Series times(dates);
  for (int k = 0; k < dates; ++k) times[k] = k * step;
  return TimeGrid(std::move(times));
}

// What each date of a period counts for in an output.
Series date_weights(Mean output, int steps) {
  const bool is_stock =
      output == kAssets || output == kRisky || output == kIlliquid || output == kConstrained;
  Series weights(steps, is_stock ? 0.0 : 1.0 / steps);
  if (is_stock) weights[steps - 1] = 1.5, weights[steps - 2] = -0.5;
  return weights;
}

// A history with one column, as the dates of a single period with a column for each period that
// the input lies ahead. Column 0 is the period after the input, which a limit's speed reaches.
Field by_lead(const Field& history, int size, const Periods& periods) {
  Field result(periods.count + 1, periods.steps * size);
  result.each([&](int lead, int row) {
    result(lead, row) = history(0, (periods.count + 1 - lead) * periods.steps * size + row);
  });
  return result;
}

// By later period, from the first on: the mean that a source brings about, if it enters at the
// first date after period 0, in the first rows, or at the second, in the others.
Field expected_means(const Field& by_date, const Series& weights, const Periods& periods) {
  const int size = by_date.rows();
  Field result(periods.count - 1, 2 * size);
  result.each([&](int period, int row) {
    for (int k = 0; k < periods.steps; ++k) {
      const int distance = period * periods.steps + k - row / size;
      if (distance >= 0) result(period, row) += weights[k] * by_date(distance, row % size);
    }
  });
  return result;
}

// Entry (lead, t): the mean in period t that comes of what households do in period 0. `sources`
// has two blocks of zeros and then one for each date, and `direct` a row for each date.
Field fake_news(const ReducedOperator& expectation, Mean output, const Periods& periods,
                const TimeGrid& grid, Field sources, Field direct) {
  const int size = expectation.size(), steps = periods.steps;
  const Series weights = date_weights(output, steps);
  step_forward(expectation, even_grid(steps + 2, grid.step(0)), sources);
  const Stride stride = grid.backward(0);
  Field carried(sources.nodes(), 2 * size), result(sources.nodes(), periods.count);
  for (int lead = 0; lead < sources.nodes(); ++lead) {
    for (int c = 0; c < size; ++c) {
      const auto at = [&](int k) { return sources(lead, (k + 2) * size + c); };
      for (int k = 0; k < steps; ++k) direct(lead, k) += expectation.start[c] * at(k);
      carried(lead, c) = stride.rate * stride.history(at(steps - 1), at(steps - 2));
      carried(lead, size + c) = stride.rate * stride.history(0.0, at(steps - 1));
    }
    for (int k = 0; k < steps; ++k) result(lead, 0) += weights[k] * direct(lead, k);
  }
  const Field later =
      products(expected_means(by_distance(expectation, grid), weights, periods), carried);
  later.each([&](int lead, int t) { result(lead, t + 1) = later(lead, t); });
  return result;
}

}  // namespace

// Long steps smooth the anticipation of news, so many stay as short as those that will be taken.
TimeGrid Periods::outline() const {
  constexpr std::size_t kEvenDates = 200;
  Series times{0.0};
  for (double step = length / steps; times.back() < length * count;) {
    if (times.size() > kEvenDates) step *= 1.15;
    times.push_back(times.back() + step);
  }
  return TimeGrid(std::move(times));
}

void add_period_jacobians(const ReducedType& type, const std::vector<Series>& coefficients,
                          const MeanList& outputs, const Periods& periods,
                          std::vector<Field>& results) {
  const int steps = periods.steps, leads = periods.count + 1;
  const TimeGrid grid = even_grid((periods.count + 2) * steps, periods.length / steps);
  Series input(grid.dates());
  std::fill_n(input.end() - std::ptrdiff_t{2} * steps, steps, 1.0);
  const Series weights = weight_changes(input, type.terms().discount(), grid);
  const Series speeds = time_derivative(input, grid);

  std::vector<Field> sources, direct(outputs.size(), Field(leads, steps));
  for (const auto& expectation : type.expectations) {
    sources.emplace_back(leads, (steps + 2) * expectation->size());
  }
  for (std::size_t d = 0; d < coefficients.size(); ++d) {
    const Series& of = coefficients[d];
    if (of.empty()) continue;
    const ReducedType::Direction& direction = type.directions[d];
    const int size = direction.value->size();
    Field inputs(1, grid.dates()), history(1, (grid.dates() + 2) * size);
    inputs.each([&](int, int k) {
      inputs(0, k) = of[0] * input[k] + of[1] * weights[k] + of[2] * speeds[k];
    });
    step_backward(*direction.value, grid, inputs, history);
    const Field news = by_lead(inputs, 1, periods), value = by_lead(history, size, periods);
    for (std::size_t m = 0; m < outputs.size(); ++m) {
      for (int k = 0; k < steps; ++k) {
        add_effects(direction.couplings[m], rows_of(news, k, 1), rows_of(value, k * size, size),
                    sources[m].row((k + 2) * type.expectations[m]->size()), sources[m].stride(),
                    direct[m].row(k));
      }
    }
  }
  for (std::size_t m = 0; m < outputs.size(); ++m) {
    Field sums = fake_news(*type.expectations[m], outputs[m], periods, grid, std::move(sources[m]),
                           std::move(direct[m]));
    results[m].each([&](int s, int t) {
      if (t > 0) sums(s + 1, t) += sums(s, t - 1);
      results[m](s, t) += type.share() * sums(s + 1, t);
    });
  }
}

}  // namespace hact
