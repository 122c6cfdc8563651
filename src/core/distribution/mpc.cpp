#include "core/distribution/mpc.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/distribution/motion.h"

namespace hact {
namespace {

// Halving the step must change no household's share by more than this, relatively. The method is
// of second order, so the error left is about a third of it.
constexpr double kTimeTolerance = 3e-4;
constexpr int kMostSteps = 1 << 15;

// The slope of the cell above each node; the last cell's continues past the grid.
Field cell_slopes(const Nodes& wealth, const Field& total) {
  Field slopes = total;
  total.each([&](int i, int j) {
    const int cell = std::min(i, total.nodes() - 2);
    slopes(i, j) = (total(cell + 1, j) - total(cell, j)) / (wealth[cell + 1] - wealth[cell]);
  });
  return slopes;
}

// Upwind differences err in opposite directions for savers and for dissavers. Where a state turns
// from one to the other, consumption therefore has a step of the size of that error, and its slope
// a notch. Slopes there, in all states, are replaced by the line between the cells on both sides.
void bridge_stops(const Model& model, const Field& drift, double horizon, Field& slopes) {
  const Nodes& x = model.wealth;
  for (int j = 0; j < model.states(); ++j) {
    int stop = 0;
    while (stop < model.nodes() && drift(stop, j) > 0.0) ++stop;
    int falling = stop;
    while (falling < model.nodes() && drift(falling, j) == 0.0) ++falling;
    if (stop == 0 || falling >= model.nodes() - 1 || falling - stop > 8) continue;
    // Within the horizon the notch reaches the few nodes that drift to it.
    const double pull = (drift(stop - 1, j) - drift(falling, j)) / (x[falling] - x[stop - 1]);
    const int margin = 3 + static_cast<int>(std::min(6.0 * pull * horizon, 6.0));
    const int low = stop - 1 - margin, high = falling - 1 + margin;
    if (low < 1 || high > model.nodes() - 3) continue;
    for (int state = 0; state < model.states(); ++state) {
      for (int i = low + 1; i < high; ++i) {
        const double share =
            (x[i] + x[i + 1] - x[low] - x[low + 1]) / (x[high] + x[high + 1] - x[low] - x[low + 1]);
        slopes(i, state) = (1.0 - share) * slopes(low, state) + share * slopes(high, state);
      }
    }
  }
}

// To second order, from the cells on both sides.
Field at_nodes(const Nodes& wealth, const Field& by_cell) {
  Field result = by_cell;
  by_cell.each([&](int i, int j) {
    if (i == 0 || i == by_cell.nodes() - 1) return;
    const double share = (wealth[i] - wealth[i - 1]) / (wealth[i + 1] - wealth[i - 1]);
    result(i, j) = share * by_cell(i, j) + (1.0 - share) * by_cell(i - 1, j);
  });
  return result;
}

// Mean slopes of the piecewise linear `total` over `amount`.
Field slopes_over(const Nodes& wealth, const Field& total, const Field& by_cell, double amount) {
  const int last_cell = total.nodes() - 2;
  Field result = by_cell;
  int cell = 0;
  for (int i = 0; i < total.nodes(); ++i) {
    const double end = wealth[i] + amount;
    while (cell < last_cell && wealth[cell + 1] <= end) ++cell;
    const double share = (end - wealth[cell]) / (wealth[cell + 1] - wealth[cell]);
    // A windfall that is small beside the cell is as good as a marginal one.
    const bool marginal = cell == i && amount < 0.1 * (wealth[cell + 1] - wealth[cell]);
    for (int j = 0; j < total.rows() && !marginal && amount > 0.0; ++j) {
      result(i, j) =
          (total(cell, j) - total(i, j) + share * (total(cell + 1, j) - total(cell, j))) / amount;
    }
  }
  return result;
}

}  // namespace

Field slopes_in_wealth(const Nodes& wealth, const Field& total, double amount) {
  const Field by_cell = cell_slopes(wealth, total);
  return amount == 0.0 ? at_nodes(wealth, by_cell) : slopes_over(wealth, total, by_cell, amount);
}

Field cumulate_consumption(const Model& model, Motion& motion, const Behaviour& behaviour,
                           double horizon, int steps, Field later, const Poll& poll) {
  const double rate = steps / horizon;
  const Field& consumption = behaviour.consumption;
  Field earlier = std::move(later), latest = consumption;
  model.each([&](int i, int j) { latest(i, j) += rate * earlier(i, j); });
  motion.follow(behaviour, rate);
  motion.solver.factor(motion.system);
  motion.solver.solve(latest);
  motion.follow(behaviour, 1.5 * rate);
  motion.solver.factor(motion.system);
  for (int step = 1; step < steps; ++step) {
    poll();
    model.each([&](int i, int j) {
      earlier(i, j) = consumption(i, j) + rate * (2.0 * latest(i, j) - 0.5 * earlier(i, j));
    });
    motion.solver.solve(earlier);
    std::swap(earlier, latest);
  }
  return latest;
}

Field propensity_to_consume(const Model& model, const Behaviour& behaviour, double horizon,
                            double amount, const Poll& poll) {
  Motion motion(model);
  return settle_propensities(model, behaviour.drift, horizon, amount, 32, [&](int steps) {
    return cumulate_consumption(model, motion, behaviour, horizon, steps, model.field(), poll);
  });
}

Field settle_propensities(const Model& model, const Field& drift, double horizon, double amount,
                          int first_parts, const std::function<Field(int)>& cumulate) {
  const auto with_steps = [&](int steps) {
    const Field total = cumulate(steps);
    Field by_cell = cell_slopes(model.wealth, total);
    bridge_stops(model, drift, horizon, by_cell);
    return amount == 0.0 && model.order == 2 ? at_nodes(model.wealth, by_cell)
                                             : slopes_over(model.wealth, total, by_cell, amount);
  };
  Field coarse = with_steps(first_parts);
  double change = 0.0;
  for (int steps = 2 * first_parts; steps <= kMostSteps; steps *= 2) {
    Field fine = with_steps(steps);
    change = 0.0;
    model.each([&](int i, int j) {
      const double relative = std::abs(fine(i, j) - coarse(i, j)) / (std::abs(fine(i, j)) + 1e-9);
      if (!(relative <= change)) change = relative;
    });
    if (change <= kTimeTolerance) return fine;
    coarse = std::move(fine);
  }
  throw Failure("mpc_unsettled", {{"steps", kMostSteps}, {"change", change}});
}

}  // namespace hact
