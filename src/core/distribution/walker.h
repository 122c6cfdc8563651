#pragma once

// One simulated household, and the steps that panels are made of.

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "core/distribution/panel.h"
#include "core/math/box_cox.h"

namespace hact::panels {

// Times the discount rate; see ?simulate.hact_equilibrium.
inline constexpr double kLongestRiskyStep = 0.002;
// Of log wealth in one step, so that holdings change little within it
inline constexpr double kMostStepVariance = 0.02;
inline constexpr double kNever = std::numeric_limits<double>::infinity();

struct Walker {
  double wealth;
  int cell;  // Wealth lies between this node and the next.
  int state;
};

// `place` runs by state and then by node.
inline Walker at_node(const Nodes& wealth, int place) {
  const int nodes = static_cast<int>(wealth.size()), node = place % nodes;
  return {wealth[node], std::min(node, nodes - 2), place / nodes};
}

inline Walker at_wealth(const Nodes& nodes, double wealth, int state) {
  const auto above = std::upper_bound(nodes.begin() + 1, nodes.end() - 1, wealth);
  return {std::max(wealth, nodes.front()), static_cast<int>(above - nodes.begin()) - 1, state};
}

// Wealth between jumps.
class Drift {
 public:
  Drift(const Model& model, const Behaviour& behaviour, const Chance& chance)
      : wealth_(model.wealth),
        behaviour_(behaviour),
        chance_(chance),
        open_top_(model.parts.open_top()) {
    const Terms& terms = behaviour.terms;
    const double variance = std::pow(terms.volatility * terms.leverage, 2);
    if (model.parts.risky)
      longest_step_ =
          std::min(kLongestRiskyStep / model.own.discount(), kMostStepVariance / variance);
  }

  void place(Walker& walker, double wealth) const {
    walker.wealth = std::max(wealth, wealth_.front());
    while (walker.cell > 0 && wealth_[walker.cell] > walker.wealth) --walker.cell;
    while (walker.cell < last_cell() && wealth_[walker.cell + 1] < walker.wealth) ++walker.cell;
  }

  // With a risky asset, each shock comes between two halves of a step's drift.
  void advance(Walker& walker, double duration) const {
    if (longest_step_ == kNever) return glide(walker, duration);
    const auto steps = static_cast<long long>(std::ceil(duration / longest_step_));
    for (long long step = 0; step < steps; ++step) {
      const double length = duration / static_cast<double>(steps);
      glide(walker, 0.5 * length);
      shock(walker, length);
      glide(walker, 0.5 * length);
    }
  }

 private:
  int last_cell() const { return static_cast<int>(wealth_.size()) - 2; }

  // The holding is taken as a constant share of wealth above the limit, which so stays positive.
  void shock(Walker& walker, double length) const {
    const double room = walker.wealth - wealth_.front();
    if (room <= 0.0) return;
    const int cell = walker.cell;
    const double low = behaviour_.risky(cell, walker.state),
                 high = behaviour_.risky(cell + 1, walker.state);
    const double holding =
        low + (high - low) * (walker.wealth - wealth_[cell]) / (wealth_[cell + 1] - wealth_[cell]);
    const double share = holding / room,
                 spread = behaviour_.terms.volatility * share * std::sqrt(length);
    const double growth = behaviour_.terms.net_premium() * share * length - 0.5 * spread * spread;
    place(walker, wealth_.front() + room * std::exp(growth + spread * chance_.normal()));
  }

  void glide(Walker& walker, double duration) const {
    const Field& saving = behaviour_.drift;
    for (;;) {
      const int cell = walker.cell;
      const double left = wealth_[cell], right = wealth_[cell + 1];
      const double at_right = saving(cell + 1, walker.state);
      double at_left = saving(cell, walker.state);
      // Households reach the limit in finite time, which a speed falling linearly to zero denies.
      if (cell == 0 && at_left == 0.0 && at_right < 0.0) at_left = at_right;
      const double slope = (at_right - at_left) / (right - left);
      const double speed =
          walker.wealth == right ? at_right : at_left + slope * (walker.wealth - left);
      if (speed == 0.0) return;

      const bool rising = speed > 0.0, endless = open_top_ && cell == last_cell();
      const double edge = rising ? right : left;
      const bool crosses = rising ? at_right > 0.0 && !endless : at_left < 0.0;
      const double needed =
          crosses ? box_cox_inverse(slope, (edge - walker.wealth) / speed) : kNever;
      if (!(needed < duration)) {
        const double reached = walker.wealth + speed * box_cox(slope, duration);
        walker.wealth = std::clamp(reached, left, endless ? kNever : right);
        return;
      }
      walker.wealth = edge;
      if (cell == (rising ? last_cell() : 0)) return;
      walker.cell += rising ? 1 : -1;
      duration -= needed;
    }
  }

  const Nodes& wealth_;
  const Behaviour& behaviour_;
  const Chance& chance_;
  bool open_top_;
  double longest_step_ = kNever;
};

// An index drawn in proportion to the steps of `cumulative`.
inline int draw(const std::vector<double>& cumulative, double uniform) {
  const auto found =
      std::lower_bound(cumulative.begin(), cumulative.end(), uniform * cumulative.back());
  return static_cast<int>(found - cumulative.begin());
}

inline std::vector<double> cumulative(std::vector<double> weights) {
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  return weights;
}

// Of `count` tables of mass in a row. Empty without a mass.
inline std::vector<double> cumulative_mass(const Field* mass, std::size_t count = 1) {
  std::vector<double> weights;
  for (std::size_t k = 0; mass != nullptr && k < count; ++k)
    mass[k].each([&](int i, int j) { weights.push_back(mass[k](i, j)); });
  return cumulative(std::move(weights));
}

// Switches of income and deaths, which come at exponential times.
class Jumps {
 public:
  Jumps(const Terms& terms, const Chance& chance)
      : chance_(chance), newborn_(cumulative(terms.income->shares)) {
    const Square& generator = terms.income->generator;
    for (int from = 0; from < generator.size; ++from) {
      std::vector<double> row(generator.size + 1, terms.mortality);
      for (int to = 0; to < generator.size; ++to) row[to] = to == from ? 0.0 : generator(from, to);
      rates_.push_back(cumulative(std::move(row)));
    }
  }

  // The time to the next jump.
  double spell(int state) const {
    const double rate = rates_[state].back();
    return rate > 0.0 ? -std::log(chance_.uniform()) / rate : kNever;
  }

  // Draws a jump from `state`, and returns whether it is death. Otherwise the state moves.
  bool dies(int& state) const {
    state = draw(rates_[state], chance_.uniform());
    return state == static_cast<int>(rates_.size());
  }

  int newborn_state() const { return draw(newborn_, chance_.uniform()); }

 private:
  const Chance& chance_;
  std::vector<double> newborn_;
  std::vector<std::vector<double>> rates_;  // By state: to each state and to death, summed up
};

// Follows each household through the rising `times`. Its kind supplies three steps:
//   start(id, place)   at a place drawn from the cumulative mass `starts`, or at -1 if that is
//   empty advance(from, to)  between two times record(row)        in the panel
template <class Start, class Advance, class Record>
void follow_households(const std::vector<double>& starts, int households,
                       const std::vector<double>& times, const Chance& chance, const Poll& poll,
                       const Start& start, const Advance& advance, const Record& record) {
  std::size_t row = 0;
  for (int id = 0; id < households; ++id) {
    start(id, starts.empty() ? -1 : draw(starts, chance.uniform()));
    double now = 0.0;
    for (const double time : times) {
      if (row % 256 == 0) poll();
      advance(std::exchange(now, time), time);
      record(row++);
    }
  }
}

}  // namespace hact::panels
