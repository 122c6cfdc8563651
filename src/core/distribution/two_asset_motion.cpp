#include "core/distribution/two_asset_motion.h"

#include "core/distribution/stationary.h"

namespace hact {
namespace {

// How far below the limit an iterative solve may leave a mean
constexpr double kHeightNoise = 1e-7;
constexpr double kFirstRoundResidual = 1e-4;  // The first round only finds the size of the mass.
// Beside the ridges on which mass gathers, negative weights of this total are still no oscillation.
constexpr double kMostNegativeWeight = 0.6;

// Cells grow fast beside the limit and beside zero, so a third point would reach far and outweigh
// the second. They are tiny there, and two points cost no order.
Stencil with_plain_start(Stencil stencil, const Nodes& nodes) {
  const auto zero = std::lower_bound(nodes.begin(), nodes.end() - 1, 0.0) - nodes.begin();
  for (int i = 0; i < stencil.reach_up.nodes(); ++i) {
    if (i < 3 || (nodes[zero] == 0.0 && std::abs(i - zero) < 3))
      stencil.reach_up(i, 0) = stencil.reach_down(i, 0) = 0.0;
  }
  return stencil;
}

}  // namespace

TwoAssetMotion::TwoAssetMotion(const Model& on)
    : model(on),
      system(on.nodes(), on.layers(), on.states(), on.own.income->links, 2),
      stencils_{with_plain_start(Stencil(on), on.wealth),
                with_plain_start(Stencil(on.illiquid, 2, false), on.illiquid)} {}

TwoAssetMotion::Rates TwoAssetMotion::rates(int asset, int place, double direction,
                                            double speed) const {
  const Stencil& stencil = stencils_[asset];
  const int way = direction > 0.0 ? 1 : -1;
  const double* inverse_step = stencil.inverse_step.row(0) + (way > 0 ? place : place - 1);
  const double reach =
      uses_two_points[asset] ? 0.0 : (way > 0 ? stencil.reach_up : stencil.reach_down)(place, 0);
  const double size = way * speed, far = -size * reach * inverse_step[way];
  return {way, size * (1.0 + reach) * inverse_step[0] - far, far};
}

void TwoAssetMotion::follow(const Behaviour& behaviour, double slack, double lag) {
  system.relink(behaviour.terms.income->links);
  for (JumpSystem& line : system.lines) {
    int place = 0;
    for (const Link& link : line.links) {
      std::fill_n(line.switching.row(place++), model.nodes(), link.rate);
      std::fill_n(line.switching.row(place++), model.nodes(), link.rate_back);
    }
  }
  const auto set = [](auto& into, int i, int row, const Rates& found) {
    const bool climbs = found.way > 0;
    into.up(i, row) = climbs ? found.near : 0.0;
    into.far_up(i, row) = climbs ? found.far : 0.0;
    into.down(i, row) = climbs ? 0.0 : found.near;
    into.far_down(i, row) = climbs ? 0.0 : found.far;
  };
  model.each([&](int i, int row) {
    const int layer = row % model.layers(), j = row / model.layers();
    const double drift = behaviour.drift(i, row), growth = behaviour.illiquid_drift(i, row);
    const Rates across = rates(1, layer, growth, growth);
    set(system.lines[layer], i, j, rates(0, i, drift, drift));
    set(system, i, row, across);
    system.lines[layer].slack(i, j) =
        slack + lag + behaviour.terms.mortality + across.near + across.far;
  });
  system.factor(lag);
}

void TwoAssetMotion::add_births(const Terms& terms, double births, Field& flow) const {
  const Nodes& x = model.wealth;
  const double birthplace = std::clamp(-terms.limit_shift, x.front(), x.back());
  const int cell =
      static_cast<int>(std::upper_bound(x.begin(), x.end() - 1, birthplace) - x.begin()) - 1;
  const double share = (birthplace - x[cell]) * stencils_[0].inverse_step(cell, 0);
  for (int j = 0; j < model.states(); ++j) {
    flow(cell, j * model.layers()) += (1.0 - share) * births * terms.income->shares[j];
    flow(cell + 1, j * model.layers()) += share * births * terms.income->shares[j];
  }
}

void TwoAssetMotion::add_moves(const Behaviour& base, const Field& liquid_speed,
                               const Field& illiquid_speed, const Field& mass, Field& flow) const {
  model.each([&](int i, int row) {
    const double own = mass(i, row);
    const Rates along = rates(0, i, base.drift(i, row), own * liquid_speed(i, row));
    const Rates across =
        rates(1, row % model.layers(), base.illiquid_drift(i, row), own * illiquid_speed(i, row));
    flow(i, row) -= along.near + along.far + across.near + across.far;
    if (along.near != 0.0) flow(i + along.way, row) += along.near;
    if (along.far != 0.0) flow(i + 2 * along.way, row) += along.far;
    if (across.near != 0.0) flow(i, row + across.way) += across.near;
    if (across.far != 0.0) flow(i, row + 2 * across.way) += across.far;
  });
}

void TwoAssetMotion::add_net_flow(const Behaviour& behaviour, const Field& mass,
                                  Field& flow) const {
  const Terms& terms = behaviour.terms;
  add_moves(behaviour, behaviour.drift, behaviour.illiquid_drift, mass, flow);
  for (const Link& link : terms.income->links) {
    for (int layer = 0; layer < model.layers(); ++layer) {
      const int first = link.first * model.layers() + layer,
                second = link.second * model.layers() + layer;
      for (int i = 0; i < model.nodes(); ++i) {
        const double across = mass(i, first) * link.rate - mass(i, second) * link.rate_back;
        flow(i, first) -= across;
        flow(i, second) += across;
      }
    }
  }
  model.each([&](int i, int row) { flow(i, row) -= terms.mortality * mass(i, row); });
  add_births(terms, terms.mortality, flow);
}

// Where hardly anyone holds an asset, its mean can fall outside the grid.
std::array<bool, 2> TwoAssetMotion::oscillations(const Field& weights) const {
  double negative = 0.0;
  std::vector<std::array<double, 2>> heights(model.states());
  model.each([&](int i, int row) {
    negative -= std::min(weights(i, row), 0.0);
    heights[row / model.layers()][0] +=
        weights(i, row) * (model.wealth[i] - model.wealth[0]) / (model.wealth[1] - model.wealth[0]);
    heights[row / model.layers()][1] +=
        weights(i, row) * model.illiquid[row % model.layers()] / model.illiquid[1];
  });
  std::array<bool, 2> found{};
  for (const std::array<double, 2>& height : heights) {
    for (int asset = 0; asset < 2; ++asset)
      found[asset] |= !(height[asset] > -kHeightNoise && negative <= kMostNegativeWeight);
  }
  return found;
}

void TwoAssetMotion::settle(const Behaviour& behaviour, double tolerance, const Poll& poll,
                            Field& mass) {
  const Terms& terms = behaviour.terms;
  Field births = model.field();
  add_births(terms, terms.mortality, births);
  for (uses_two_points = {};;) {
    if (mass.nodes() == 0) {
      mass = model.field();
      add_births(terms, 1.0, mass);
    }
    follow(behaviour, 0.0, terms.mortality > 0.0 ? 0.0 : 0.02 * terms.rho);
    // Without deaths any multiple is a solution, so a second round starts from the right size.
    bool found = true;
    for (const double enough : {kFirstRoundResidual, 0.01 * tolerance}) {
      found = found && system.solve_transposed(births, mass, 0.0, enough, poll);
      const double scale = 1.0 / total_mass(mass);
      model.each([&](int i, int row) { mass(i, row) *= scale; });
    }
    std::array<bool, 2> next = found ? oscillations(mass) : std::array{true, true};
    for (int asset = 0; asset < 2; ++asset) next[asset] |= uses_two_points[asset];
    if (found && next == uses_two_points) return;
    mass = Field();
    if (is_first_order()) throw Stall("two_asset_unsettled", {{"r", terms.r}});
    uses_two_points = next;
  }
}

void TwoAssetMotion::verify(const Behaviour& behaviour, const Field& mass, double tolerance) const {
  Field net = model.field();
  add_net_flow(behaviour, mass, net);
  double worst = 0.0, gross = 0.0;
  model.each([&](int i, int row) {
    const JumpSystem& line = system.lines[row % model.layers()];
    const int j = row / model.layers();
    const double exit =
        line.up(i, j) + line.down(i, j) + line.slack(i, j) + behaviour.terms.income->exit_rate(j);
    gross = std::max(gross, std::abs(mass(i, row)) * exit);
    worst = std::max(worst, std::abs(net(i, row)));
  });
  if (!(worst <= tolerance * gross)) throw Stall("unbalanced", {{"imbalance", worst / gross}});
}

}  // namespace hact
