#include "core/dynamics/jacobian.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "core/dynamics/discounting.h"
#include "core/dynamics/linearised.h"

// The fake-news method (Auclert, Bardoczy, Rognlie and Straub, 2021). News of date s changes saving
// at an earlier date k, which moves mass between nodes: a flux. Mass moved at date k changes
// expected wealth at a later date t by the slope of an expectation vector. The Jacobian sums their
// products over k.

namespace hact {
namespace {

// A backward recursion's values at the next two dates.
struct Memory {
  explicit Memory(const Model& model) : next(model.field()), after(model.field()) {}

  // Steps one date back, and returns the right side for the step to solve in place.
  Field& advance(double next_weight, double after_weight) {
    after.each(
        [&](int i, int j) { after(i, j) = next_weight * next(i, j) + after_weight * after(i, j); });
    std::swap(next, after);
    return next;
  }

  Field next;
  Field after;
  WeightChange weight;
};

// News of the discount rate moves the aggregator's weight at its own date and all earlier ones.
Terms news_now(Terms news, Memory& memory, const Stride& stride, const Model& model) {
  news.rho = memory.weight.step_back(stride, model.preferences.rho, news.rho);
  return news;
}

Field& value_history(Memory& memory, const Stride& stride) {
  return memory.advance(stride.rate * (1.0 + stride.lead), -stride.rate * stride.lead);
}

// Mass at date k enters the steps to dates k + 1 and k + 2.
Field& expectation_history(Memory& memory, const Stride& next, const Stride& after) {
  return memory.advance(next.rate * (1.0 + next.lead), -after.rate * after.lead);
}

Field& expect_wealth(Memory& memory, const Nodes& wealth) {
  memory.next.each([&](int i, int j) { memory.next(i, j) = wealth[i]; });
  return memory.next;
}

// Nodes that no mass reaches add nothing, and are often most of the grid.
Model populated(const Model& model, double reached) {
  const auto end = std::upper_bound(model.wealth.begin(), model.wealth.end(), reached);
  return model.on(
      {model.wealth.begin(), end + std::min<std::ptrdiff_t>(2, model.wealth.end() - end)});
}

constexpr double kTail = 1e-16;

void put_saving_in_first_row(const std::vector<double>& fluxes, std::size_t size,
                             Square& jacobian) {
  const double* column = fluxes.data();
  for (int s = 0; s < jacobian.size; ++s, column += size) {
    jacobian(0, s) = std::accumulate(column, column + size, 0.0);
  }
}

// With even steps around a stationary state, fluxes depend only on s - k and expectations on t - k,
// so one backward pass serves all dates.
Square by_distance(Linearised& date, const TimeGrid& grid, const Terms& news, const Poll& poll) {
  const int dates = grid.dates();
  const std::size_t size = date.size();
  const Stride stride = grid.backward(0);
  std::vector<double> fluxes(size * dates), slopes(size * dates), first_slopes(size * dates);
  Memory change(date.model()), expectation(date.model());
  std::vector<Field> right_sides;
  date.prepare_value_step(stride.rate);
  date.prepare_mass_step(stride.rate);
  for (int distance = 0; distance < dates; ++distance) {
    poll();
    const Terms now = news_now(distance == 0 ? news : Terms{}, change, stride, date.model());
    date.revise_value(value_history(change, stride), now, &fluxes[size * distance]);
    Field& outcome = distance == 0 ? expect_wealth(expectation, date.model().wealth)
                                   : expectation_history(expectation, stride, stride);
    right_sides.push_back(outcome);
    date.expect(outcome, &slopes[size * distance]);
  }
  date.prepare_mass_step(grid.forward(1).rate);
  for (int distance = 0; distance < dates; ++distance) {
    date.expect(right_sides[distance], &first_slopes[size * distance]);
  }

  Square fake_news(dates), first_step(dates), jacobian(dates);
  add_inner_products(slopes, fluxes, 0, fake_news);
  add_inner_products(first_slopes, fluxes, 0, first_step);
  for (int s = 1; s < dates; ++s) {
    for (int t = 1; t < dates; ++t) {
      fake_news(t, s) += fake_news(t - 1, s - 1);
      jacobian(t, s) = first_step(t - 1, s - 1) + (t > 1 && s > 1 ? fake_news(t - 2, s - 2) : 0.0);
    }
  }
  put_saving_in_first_row(fluxes, size, jacobian);
  return jacobian;
}

// Otherwise each pair of dates has its own flux and expectation. All are carried back together.
Square by_date(Linearised& date, const TimeGrid& grid, const std::vector<Terms>& news,
               const std::function<void(int)>& expand, const Poll& poll) {
  const int dates = grid.dates();
  const std::size_t size = date.size();
  std::vector<double> fluxes(size * dates), slopes(size * dates);
  std::vector<Memory> changes(dates, Memory(date.model())), expectations = changes;
  Square jacobian(dates);
  for (int k = dates - 1;; --k) {
    poll();
    expand(k);
    date.prepare_value_step(grid.backward(k).rate);
    for (int s = k; s < dates; ++s) {
      const Stride stride = grid.backward(k);
      const Terms now = news_now(s == k ? news[s] : Terms{}, changes[s], stride, date.model());
      date.revise_value(value_history(changes[s], stride), now, &fluxes[size * s]);
    }
    if (k == 0) break;
    date.prepare_mass_step(grid.forward(k).rate);
    for (int t = k; t < dates; ++t) {
      Memory& memory = expectations[t];
      date.expect(t == k ? expect_wealth(memory, date.model().wealth)
                         : expectation_history(memory, grid.forward(k + 1), grid.forward(k + 2)),
                  &slopes[size * t]);
    }
    add_inner_products(slopes, fluxes, k, jacobian);
  }
  put_saving_in_first_row(fluxes, size, jacobian);
  return jacobian;
}

}  // namespace

Square stationary_jacobian(const Population& rest, const TimeGrid& grid,
                           const std::vector<Terms>& news, const Poll& poll) {
  Linearised date(populated(rest.model(), wealth_reached(rest.model().wealth, rest.mass, kTail)));
  date.expand_around(rest.household.scheme.terms, rest.household.value, rest.mass);
  const bool constant = std::all_of(news.begin(), news.end(), [&](const Terms& terms) {
    return terms.r == news[0].r && terms.w == news[0].w && terms.transfer == news[0].transfer &&
           terms.rho == news[0].rho;
  });
  if (constant && grid.is_even()) return by_distance(date, grid, news[0], poll);
  return by_date(
      date, grid, news, [](int) {}, poll);
}

Square path_jacobian(const HouseholdPath& path, const std::vector<Terms>& news, const Poll& poll) {
  const Nodes& wealth = path.model().wealth;
  double reached = wealth.front();
  for (const Field& mass : path.mass)
    reached = std::max(reached, wealth_reached(wealth, mass, kTail));
  Linearised date(populated(path.model(), reached));
  const auto expand = [&](int k) {
    date.expand_around(path.terms[k], path.value[k], path.mass[k]);
  };
  return by_date(date, path.grid, news, expand, poll);
}

Response read_response(const Population& rest, const TimeGrid& grid, std::vector<double> column,
                       const std::vector<Terms>& changes) {
  const double first_saving = std::exchange(column[0], 0.0);
  std::vector<double> consumption(grid.dates());
  for (int k = 0; k < grid.dates(); ++k) {
    consumption[k] = changes[k].cash(rest.totals.assets, rest.model().income.mean) +
                     rest.household.scheme.terms.r * column[k] -
                     (k == 0 ? first_saving : grid.derivative(column, k));
  }
  return {std::move(column), std::move(consumption)};
}

}  // namespace hact
