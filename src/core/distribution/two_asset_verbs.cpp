#include "core/distribution/two_asset_verbs.h"

#include "core/distribution/mpc.h"
#include "core/distribution/two_asset_motion.h"
#include "core/distribution/walker.h"

namespace hact {
namespace {

// Those who stay at the limit or at zero spend a windfall x in a time that goes with its root, so
// the mean slope over x falls short of the marginal one by a multiple of that root.
void sharpen_at_kinks(const Nodes& x, const Field& drift, const Field& total, Field& slopes) {
  for (int i = 0; i + 2 < total.nodes(); ++i) {
    if (i > 0 && x[i] != 0.0) continue;
    const double near = x[i + 1] - x[i], far = x[i + 2] - x[i];
    const double reach = 1.0 / (std::sqrt(far / near) - 1.0);
    for (int row = 0; row < total.rows(); ++row) {
      if (drift(i, row) != 0.0) continue;
      const double first = (total(i + 1, row) - total(i, row)) / near;
      const double gain = reach * (first - (total(i + 2, row) - total(i, row)) / far);
      slopes(i, row) = std::max(first, std::min(first + gain, 1.0));
    }
  }
}

using namespace panels;

// Propensities settle less finely than with one asset, as each step is an iterative solve.
constexpr double kTimeTolerance = 1e-3;
constexpr double kLeastShare = 0.01;
constexpr double kSolveReduction = 1e-7;  // Of the residual, since slopes magnify what is left

constexpr double kLongestStep = 0.005;  // Of the midpoint rule, times the discount rate

using Holdings = std::array<double, 2>;

class TwoAssetDrift {
 public:
  TwoAssetDrift(const Model& model, const Behaviour& behaviour)
      : nodes_{&model.wealth, &model.illiquid},
        drifts_{&behaviour.drift, &behaviour.illiquid_drift},
        layers_(model.layers()),
        longest_(kLongestStep / behaviour.terms.discount()) {}

  void advance(Holdings& x, int state, double duration) const {
    while (duration > 0.0) {
      double room = 0.0;
      const Holdings first = speeds(x, state, room);
      // Where a drift turns within a cell, steps would otherwise shrink without end.
      const double length = std::min({duration, longest_, std::max(room, 0.01 * longest_)});
      x = moved(x, speeds(moved(x, first, 0.5 * length), state, room), length);
      duration -= length;
    }
  }

 private:
  Holdings moved(Holdings x, const Holdings& speed, double length) const {
    for (int asset = 0; asset < 2; ++asset) {
      x[asset] = std::clamp(x[asset] + length * speed[asset], nodes_[asset]->front(),
                            nodes_[asset]->back());
    }
    return x;
  }

  // `room` becomes the time in which they would cross half a cell.
  Holdings speeds(const Holdings& x, int state, double& room) const {
    std::array<int, 2> cell{};
    Holdings share{}, width{}, speed{};
    for (int asset = 0; asset < 2; ++asset) {
      const Nodes& nodes = *nodes_[asset];
      cell[asset] = at_wealth(nodes, x[asset], 0).cell;
      width[asset] = nodes[cell[asset] + 1] - nodes[cell[asset]];
      share[asset] = (x[asset] - nodes[cell[asset]]) / width[asset];
    }
    room = kNever;
    for (int asset = 0; asset < 2; ++asset) {
      for (const int above : {0, 1}) {
        const double* row = drifts_[asset]->row(state * layers_ + cell[1] + above) + cell[0];
        speed[asset] +=
            (above == 1 ? share[1] : 1.0 - share[1]) * (row[0] + share[0] * (row[1] - row[0]));
      }
      if (speed[asset] != 0.0) room = std::min(room, 0.5 * width[asset] / std::abs(speed[asset]));
    }
    return speed;
  }

  std::array<const Nodes*, 2> nodes_;
  std::array<const Field*, 2> drifts_;
  int layers_;
  double longest_;
};

}  // namespace

Field two_asset_propensity(const Model& model, const std::vector<Behaviour>& by_span,
                           const std::vector<double>& lengths, double amount, const Poll& poll) {
  TwoAssetMotion motion(model);
  const auto factor = [&](const Behaviour& behaviour, double slack) {
    motion.follow(behaviour, slack);
  };
  const auto solve = [&](const Behaviour& behaviour, Field& right, Field& solution) {
    if (!motion.system.solve(right, solution, kSolveReduction, 0.0, poll))
      throw Stall("two_asset_unsettled", {{"r", behaviour.terms.r}});
  };
  const auto slopes = [&](const Field& total) {
    Field found = slopes_in_wealth(model.wealth, total, amount);
    if (amount == 0.0) sharpen_at_kinks(model.wealth, by_span.front().drift, total, found);
    return found;
  };
  return settle_propensities(model, {factor, solve, slopes, kTimeTolerance, kLeastShare}, by_span,
                             lengths, poll);
}

void simulate_two_assets(const Model& model, const Behaviour& behaviour, const Field* mass,
                         int households, const std::vector<double>& times, const Chance& chance,
                         const Poll& poll, const Panel& panel, double* illiquid) {
  const TwoAssetDrift drift(model, behaviour);
  const Jumps jumps(behaviour.terms, chance);
  Holdings x{};
  int state = 0;
  const auto start = [&](int id, int place) {
    x = {panel.wealth[id], illiquid[id]};
    state = panel.state[id];
    if (place < 0) return;
    const Walker drawn = at_node(model.wealth, place);
    x = {drawn.wealth, model.illiquid[drawn.state % model.layers()]};
    state = drawn.state / model.layers();
  };
  const auto advance = [&](double now, double time) {
    while (now < time) {
      const double jump = now + jumps.spell(state);
      drift.advance(x, state, std::min(jump, time) - now);
      now = std::min(jump, time);
      if (jump > time || !jumps.dies(state)) continue;
      state = jumps.newborn_state();
      x = {std::max(0.0, model.wealth.front()), 0.0};
    }
  };
  const auto record = [&](std::size_t row) {
    panel.wealth[row] = x[0];
    illiquid[row] = x[1];
    panel.state[row] = state;
  };
  follow_households(cumulative_mass(mass), households, times, chance, poll, start, advance, record);
}

}  // namespace hact
