#include "core/distribution/mpc.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/distribution/cohort_steps.h"

namespace hact {
namespace {

// The last vectors must change no household's share by more than this, relatively.
constexpr double kTimeTolerance = 3e-4;
constexpr double kLeastShare = 1e-9;     // Keeps that relative change finite at a share of zero
constexpr double kSweepAccuracy = 1e-9;  // Slopes in small cells magnify what is left.

// The slope of the cell above each node; the last cell's continues past the grid.
Field cell_slopes(const Nodes& wealth, const Field& total) {
  Field slopes = total;
  total.each([&](int i, int j) {
    const int cell = std::min(i, total.nodes() - 2);
    slopes(i, j) = (total(cell + 1, j) - total(cell, j)) / (wealth[cell + 1] - wealth[cell]);
  });
  return slopes;
}

// The node at zero, if a borrowing premium holds households there, or else -1. Their propensity has
// a true peak at it, and a windfall takes them to its right.
int kink_at_zero(const Model& model, const Field& drift) {
  for (int i = 1; i < model.nodes(); ++i) {
    for (int j = 0; j < model.states() && model.wealth[i] == 0.0; ++j) {
      if (drift(i, j) == 0.0) return i;
    }
  }
  return -1;
}

// Upwind differences err in opposite directions for savers and for dissavers. Where a state turns
// from one to the other, consumption therefore has a step of the size of that error, and its slope
// a notch. Slopes there, in all states, are replaced by the line between the cells on both sides.
void bridge_stops(const Model& model, const Field& drift, double horizon, int kink, Field& slopes) {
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
    if (low < 1 || high > model.nodes() - 3 || (low <= kink && kink <= high + 1)) continue;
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

Field propensity_along(const Model& model, const std::vector<Behaviour>& by_span,
                       const std::vector<double>& lengths, double amount, const Poll& poll) {
  CohortSteps steps(model, kSweepAccuracy);
  const auto factor = [&](const Behaviour& behaviour, double slack) {
    steps.prepare(behaviour, slack);
  };
  const auto solve = [&](const Behaviour&, Field& right, Field& solution) {
    steps.step_back(right);
    std::swap(right, solution);
  };
  const double horizon = std::accumulate(lengths.begin(), lengths.end(), 0.0);
  const Field& drift = by_span.front().drift;
  const int kink = kink_at_zero(model, drift);
  const auto slopes = [&](const Field& total) {
    Field by_cell = cell_slopes(model.wealth, total);
    bridge_stops(model, drift, horizon, kink, by_cell);
    if (amount > 0.0 || model.order == 1) return slopes_over(model.wealth, total, by_cell, amount);
    Field centred = at_nodes(model.wealth, by_cell);
    for (int j = 0; j < model.states() && kink >= 0; ++j) centred(kink, j) = by_cell(kink, j);
    return centred;
  };
  return settle_propensities(model, {factor, solve, slopes, kTimeTolerance, kLeastShare}, by_span,
                             lengths, poll);
}

}  // namespace hact
