#include "core/distribution/cohort_verbs.h"

#include "core/distribution/mpc.h"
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
        births_(model.own, chance) {
    for (std::size_t k = 0; k + 1 < by_age.size(); ++k) {
      by_step_.push_back(by_age[k].towards(by_age[k + 1], 0.5));
      jumps_.emplace_back(by_step_.back().terms, chance);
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
      const Jumps& jumps = jumps_[step_];
      const double jump = jumps.spell(walker_.state);
      const double to_next = grid_.time(step_ + 1) - age,
                   length = std::min({duration, to_next, jump});
      Drift(model_, by_step_[step_], chance_).advance(walker_, length);
      duration -= length;
      age = length == to_next ? grid_.time(++step_) : age + length;
      if (length == jump && jumps.dies(walker_.state)) be_born();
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
    walker_ = at_wealth(model_.wealth, -by_age_[0].terms.limit_shift, births_.newborn_state());
    step_ = 0;
    age = grid_.time(0);
  }

  const Model& model_;
  const TimeGrid& grid_;
  const std::vector<Behaviour>& by_age_;
  const Chance& chance_;
  Jumps births_;
  std::vector<Behaviour> by_step_;
  std::vector<Jumps> jumps_;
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
  const int places = model.nodes() * model.states();
  Lives lives(model, by_age, chance);
  const auto start = [&](int, int place) { lives.start(place / places, place % places); };
  const auto advance = [&](double now, double time) { lives.advance(time - now); };
  const auto record = [&](std::size_t row) {
    panel.wealth[row] = lives.wealth();
    panel.state[row] = lives.state();
    ages[row] = lives.age;
  };
  follow_households(cumulative_mass(mass.data(), mass.size()), households, times, chance, poll,
                    start, advance, record);
}

}  // namespace hact
