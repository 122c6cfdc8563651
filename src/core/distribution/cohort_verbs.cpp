#include "core/distribution/cohort_verbs.h"

#include <numeric>

#include "core/distribution/path_mpc.h"
#include "core/distribution/walker.h"

namespace hact {
namespace {

using namespace panels;

// Lives, over each step of which households keep the policies of its middle.
class Lives {
 public:
  Lives(const Model& model, const std::vector<Behaviour>& by_age, const Chance& chance)
      : model_(model),
        grid_(model.parts.life->grid),
        by_age_(by_age),
        chance_(chance),
        newborn_(cumulative(model.own.income->shares)) {
    for (std::size_t k = 0; k + 1 < by_age.size(); ++k) {
      by_step_.push_back(by_age[k].towards(by_age[k + 1], 0.5));
      rates_.push_back(cumulative_rates(by_step_.back().terms));
    }
  }

  void start(int k, int place) {
    walker_ = at_node(model_.wealth, place);
    step_ = k;
    age = grid_.time(k);
  }

  void advance(double duration) {
    while (duration > 0.0) {
      if (step_ == static_cast<int>(by_step_.size())) be_born();
      const std::vector<double>& rates = rates_[step_][walker_.state];
      const double jump = spell(rates, chance_);
      const double to_next = grid_.time(step_ + 1) - age,
                   length = std::min({duration, to_next, jump});
      Drift(model_, by_step_[step_], chance_).advance(walker_, length);
      duration -= length;
      age = length == to_next ? grid_.time(++step_) : age + length;
      if (length < jump) continue;
      walker_.state = draw(rates, chance_.uniform());
      if (walker_.state == model_.states()) be_born();
    }
  }

  // Nodes move with the borrowing limit.
  double wealth() const {
    const double shift = by_age_[step_].terms.limit_shift;
    if (age == grid_.time(step_)) return walker_.wealth + shift;
    const double share = (age - grid_.time(step_)) / grid_.step(step_);
    return walker_.wealth + shift + share * (by_age_[step_ + 1].terms.limit_shift - shift);
  }
  int state() const { return walker_.state; }

  double age = 0.0;

 private:
  void be_born() {
    walker_ =
        at_wealth(model_.wealth, -by_age_[0].terms.limit_shift, draw(newborn_, chance_.uniform()));
    step_ = 0;
    age = grid_.time(0);
  }

  const Model& model_;
  const TimeGrid& grid_;
  const std::vector<Behaviour>& by_age_;
  const Chance& chance_;
  std::vector<double> newborn_;
  std::vector<Behaviour> by_step_;
  std::vector<std::vector<std::vector<double>>> rates_;
  Walker walker_{};
  int step_ = 0;
};

}  // namespace

Field propensity_at_age(const Model& model, const std::vector<Behaviour>& by_age, int k,
                        double horizon, double amount, const Poll& poll) {
  const LifeCycle& life = *model.parts.life;
  std::vector<Behaviour> by_span;
  std::vector<double> lengths;
  for (; horizon > 0.0 && k + 1 < life.size(); ++k) {
    const double step = life.grid.step(k), length = std::min(step, horizon);
    horizon -= length;
    if (life.ends(k)) continue;
    by_span.push_back(by_age[k].towards(by_age[k + 1], 0.5 * length / step));
    lengths.push_back(length);
  }
  if (horizon > 0.0 || by_span.empty()) {
    // Those with no bequest motive spend what is left at the rate of the last moment.
    by_span.push_back(by_age[std::min(k, life.size() - 1)]);
    lengths.push_back(life.grid.step(life.size() - 1) * (model.own.bequest > 0.0 ? 1.0 : 10.0));
  }
  return propensity_along(model, by_span, lengths, amount, poll);
}

void simulate_lives(const Model& model, const std::vector<Behaviour>& by_age,
                    const std::vector<Field>& mass, int households,
                    const std::vector<double>& times, const Chance& chance, const Poll& poll,
                    const Panel& panel, double* ages) {
  std::vector<double> starts;
  for (const Field& cohort : mass)
    model.each([&](int i, int j) { starts.push_back(cohort(i, j)); });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const int places = model.nodes() * model.states();
  Lives lives(model, by_age, chance);
  std::size_t row = 0;
  for (int id = 0; id < households; ++id) {
    const int start = draw(starts, chance.uniform());
    lives.start(start / places, start % places);
    double now = 0.0;
    for (const double time : times) {
      if (row % 256 == 0) poll();
      lives.advance(time - now);
      now = time;
      panel.wealth[row] = lives.wealth();
      panel.state[row] = lives.state();
      ages[row++] = lives.age;
    }
  }
}

}  // namespace hact
