#include "core/distribution/motion.h"

#include <algorithm>
#include <cmath>

namespace hact {
namespace {

constexpr double kLeastCliff = 1e-9;  // A smaller relative rise in other income is rounding.

}  // namespace

Motion::Motion(const Model& model)
    : system(model.nodes(), model.states(), model.own.income->links, model.order),
      solver(model.nodes(), model.states(), model.order),
      wealth_(model.wealth),
      stencil_(model),
      open_top_(model.parts.open_top()),
      replaces_dead_(!model.parts.life) {}

void Motion::face(const Terms& terms) {
  if (terms.income != terms_.income) {
    system.relink(terms.income->links);
    int row = 0;
    for (const Link& link : system.links) {
      std::fill_n(system.switching.row(row++), wealth_.size(), link.rate);
      std::fill_n(system.switching.row(row++), wealth_.size(), link.rate_back);
    }
  }
  terms_ = terms;
}

// Mass piles up at a jump in other income, where three points would make large negative weights.
void Motion::mark_cliffs(const Field& other_income) {
  const int nodes = other_income.nodes();
  near_cliff_ = Field(nodes, other_income.rows());
  other_income.each([&](int i, int j) {
    if (i < 1 || i + 2 >= nodes) return;
    const auto rise = [&](int cell) {
      return std::abs(other_income(cell + 1, j) - other_income(cell, j));
    };
    if (rise(i) <= 5.0 * (rise(i - 1) + rise(i + 1)) + kLeastCliff * std::abs(other_income(i, j)))
      return;
    for (int state = 0; state < other_income.rows(); ++state) {
      for (int node = std::max(i - 4, 0); node < std::min(i + 6, nodes); ++node)
        near_cliff_(node, state) = 1.0;
    }
  });
}

// Three upwind points. At an open top the two below serve both directions, which is exact for any
// linear function, so means count the wealth that lies beyond.
inline void Motion::set_drift(int i, int j, double direction, double speed) {
  const double* inverse_step = stencil_.inverse_step.row(0) + i;
  const bool climbs = direction > 0.0 && (inverse_step[0] > 0.0 || !open_top_);
  const double up = climbs ? speed : 0.0, down = climbs ? 0.0 : -speed;
  const bool two_points = uses_two_points || (near_cliff_.nodes() > 0 && near_cliff_(i, j) > 0.0);
  const double reach_up = two_points ? 0.0 : stencil_.reach_up(i, 0);
  const double reach_down = two_points ? 0.0 : stencil_.reach_down(i, 0);
  const double far_up = -up * reach_up * inverse_step[1];
  const double far_down = -down * reach_down * inverse_step[-2];
  system.up(i, j) = up * (1.0 + reach_up) * inverse_step[0] - far_up;
  system.down(i, j) = down * (1.0 + reach_down) * inverse_step[-1] - far_down;
  system.far_up(i, j) = far_up;
  system.far_down(i, j) = far_down;
}

// Central differences, for an expected `gain` and a variance `spread`.
inline void Motion::add_risk(int i, int j, double gain, double spread) {
  if (i == 0) return;
  const double above = stencil_.inverse_step(i, 0), below = stencil_.inverse_step(i - 1, 0);
  if (above == 0.0 && !open_top_) {
    system.down(i, j) += spread * below * below;
    return;
  }
  const double by_ahead = gain * above / (above + below) + spread * stencil_.inverse_span(i, 0);
  system.up(i, j) += by_ahead * above;
  system.down(i, j) += (by_ahead - gain) * below;
}

void Motion::follow(const Behaviour& behaviour, double slack) {
  face(behaviour.terms);
  const Field& drift = behaviour.drift;
  system.slack.fill(slack + terms_.mortality);
  if (behaviour.other_income.nodes() > 0) mark_cliffs(behaviour.other_income);
  if (system.is_wide()) {
    drift.each([&](int i, int j) { set_drift(i, j, drift(i, j), drift(i, j)); });
  } else {
    const double* inverse_step = stencil_.inverse_step.row(0);
    drift.each([&](int i, int j) {
      system.up(i, j) = std::max(drift(i, j), 0.0) * inverse_step[i];
      system.down(i, j) = std::max(-drift(i, j), 0.0) * inverse_step[i - 1];
    });
  }
  behaviour.risky.each([&](int i, int j) {
    const double holding = behaviour.risky(i, j), shock = terms_.volatility * holding;
    add_risk(i, j, terms_.net_premium() * holding, shock * shock);
  });
}

void Motion::follow_change(const Behaviour& base, const Field& drift, const Field& risky) {
  if (system.is_wide()) {
    drift.each([&](int i, int j) { set_drift(i, j, base.drift(i, j), drift(i, j)); });
  } else {
    const double* inverse_step = stencil_.inverse_step.row(0);
    drift.each([&](int i, int j) {
      const bool climbs = base.drift(i, j) > 0.0;
      system.up(i, j) = climbs ? drift(i, j) * inverse_step[i] : 0.0;
      system.down(i, j) = climbs ? 0.0 : -drift(i, j) * inverse_step[i - 1];
    });
  }
  const double variance = base.terms.volatility * base.terms.volatility;
  risky.each([&](int i, int j) {
    const double more = risky(i, j);
    add_risk(i, j, base.terms.net_premium() * more, 2.0 * variance * base.risky(i, j) * more);
  });
}

void Motion::add_newborn(double births, Field& flow) const {
  if (births == 0.0) return;
  const double birthplace = std::max(-terms_.limit_shift, wealth_.front());
  const auto above = std::upper_bound(wealth_.begin(), wealth_.end() - 1, birthplace);
  const int cell = static_cast<int>(above - wealth_.begin()) - 1;
  const double share = (birthplace - wealth_[cell]) * stencil_.inverse_step(cell, 0);
  for (int j = 0; j < flow.rows(); ++j) {
    const double own = births * terms_.income->shares[j];
    flow(cell, j) += (1.0 - share) * own;
    flow(cell + 1, j) += share * own;
  }
}

void Motion::add_moves(const Field& mass, Field& flow) const {
  const int nodes = mass.nodes();
  for (int j = 0; j < mass.rows(); ++j) {
    const auto moved = [&](const Field& rates, int i) {
      return i >= 0 && i < nodes ? mass(i, j) * rates(i, j) : 0.0;
    };
    // The net flow up across the cell below each node, and across the one above it.
    double below = 0.0;
    for (int i = 0; i < nodes; ++i) {
      double above = moved(system.up, i) - moved(system.down, i + 1);
      if (system.is_wide()) {
        above += (moved(system.far_up, i - 1) + moved(system.far_up, i)) -
                 (moved(system.far_down, i + 1) + moved(system.far_down, i + 2));
      }
      flow(i, j) += below - above;
      below = above;
    }
  }
}

void Motion::add_net_flow(const Field& mass, Field& flow) const {
  add_moves(mass, flow);
  for (const Link& link : system.links) {
    for (int i = 0; i < mass.nodes(); ++i) {
      const double across = mass(i, link.first) * link.rate - mass(i, link.second) * link.rate_back;
      flow(i, link.first) -= across;
      flow(i, link.second) += across;
    }
  }
  if (terms_.mortality == 0.0) return;
  mass.each([&](int i, int j) { flow(i, j) -= terms_.mortality * mass(i, j); });
  add_births(flow);
}

}  // namespace hact
