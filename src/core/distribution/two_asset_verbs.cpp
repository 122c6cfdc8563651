#include "core/distribution/two_asset_verbs.h"

#include <numeric>
#include <utility>

#include "core/distribution/mpc.h"
#include "core/distribution/two_asset_motion.h"
#include "core/distribution/walker.h"

namespace hact {
namespace {

using namespace panels;

constexpr double kTimeTolerance = 1e-3;
constexpr int kMostSteps = 1024;

// As cumulate_consumption().
Field cumulate(TwoAssetMotion& motion, const Behaviour& behaviour, double horizon, int steps,
               Field earlier, const Poll& poll) {
  const double rate = steps / horizon;
  Field latest = earlier, right = earlier;
  for (int step = 0; step < steps; ++step) {
    if (step < 2) motion.follow(behaviour, step == 0 ? rate : 1.5 * rate);
    right.each([&](int i, int row) {
      const double history =
          step == 0 ? latest(i, row) : 2.0 * latest(i, row) - 0.5 * earlier(i, row);
      right(i, row) = behaviour.consumption(i, row) + rate * history;
    });
    earlier = latest;
    if (!motion.system.solve(right, latest, 1e-11, 0.0, poll))
      throw Stall("two_asset_unsettled", {{"r", behaviour.terms.r}});
  }
  return latest;
}

using Holdings = std::array<double, 2>;

class TwoAssetDrift {
 public:
  TwoAssetDrift(const Model& model, const Behaviour& behaviour)
      : nodes_{&model.wealth, &model.illiquid},
        drifts_{&behaviour.drift, &behaviour.illiquid_drift},
        layers_(model.layers()),
        longest_(0.005 / behaviour.terms.discount()) {}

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
  const auto with_steps = [&](int steps) {
    Field total = model.field();
    for (std::size_t k = by_span.size(); k-- > 0;)
      total = cumulate(motion, by_span[k], lengths[k], steps, std::move(total), poll);
    return slopes_in_wealth(model.wealth, total, amount);
  };
  Field coarse = with_steps(8);
  double change = 0.0;
  for (int steps = 16; steps <= kMostSteps; steps *= 2) {
    Field fine = with_steps(steps);
    change = 0.0;
    model.each([&](int i, int row) {
      change = std::max(change,
                        std::abs(fine(i, row) - coarse(i, row)) / (std::abs(fine(i, row)) + 0.01));
    });
    if (change <= kTimeTolerance) return fine;
    coarse = std::move(fine);
  }
  throw Failure("mpc_unsettled", {{"steps", kMostSteps}, {"change", change}});
}

void simulate_two_assets(const Model& model, const Behaviour& behaviour, const Field* mass,
                         int households, const std::vector<double>& times, const Chance& chance,
                         const Poll& poll, const Panel& panel, double* illiquid) {
  const TwoAssetDrift drift(model, behaviour);
  const std::vector<std::vector<double>> rates = cumulative_rates(behaviour.terms);
  const std::vector<double> newborn = cumulative(behaviour.terms.income->shares),
                            starts = cumulative_mass(mass);
  std::size_t row = 0;
  for (int id = 0; id < households; ++id) {
    poll();
    Holdings x{panel.wealth[id], illiquid[id]};
    int state = panel.state[id];
    if (mass != nullptr) {
      const Walker drawn = at_node(model.wealth, draw(starts, chance.uniform()));
      x = {drawn.wealth, model.illiquid[drawn.state % model.layers()]};
      state = drawn.state / model.layers();
    }
    double now = 0.0;
    for (const double time : times) {
      while (now < time) {
        const double jump = now + spell(rates[state], chance);
        drift.advance(x, state, std::min(jump, time) - now);
        now = std::min(jump, time);
        if (jump <= time) state = draw(rates[state], chance.uniform());
        if (state < model.states()) continue;
        state = draw(newborn, chance.uniform());
        x = {std::max(0.0, model.wealth.front()), 0.0};
      }
      panel.wealth[row] = x[0];
      illiquid[row] = x[1];
      panel.state[row++] = state;
    }
  }
}

}  // namespace hact
