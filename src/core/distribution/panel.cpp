#include "core/distribution/panel.h"

#include <numeric>

#include "core/distribution/walker.h"

namespace hact {

using namespace panels;

void simulate_panel(const Model& model, const Behaviour& behaviour, const Field* mass,
                    int households, const std::vector<double>& times, const Chance& chance,
                    const Poll& poll, const Panel& panel) {
  const Nodes& wealth = model.wealth;
  const Drift drift(model, behaviour, chance);
  const std::function<double()>& uniform = chance.uniform;
  const std::vector<std::vector<double>> rates = cumulative_rates(behaviour.terms);
  std::vector<double> newborn = behaviour.terms.income->shares;
  std::partial_sum(newborn.begin(), newborn.end(), newborn.begin());
  std::vector<double> starts;
  if (mass != nullptr) mass->each([&](int i, int j) { starts.push_back((*mass)(i, j)); });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const auto spell = [&](int state) {
    return rates[state].back() > 0.0 ? -std::log(uniform()) / rates[state].back() : kNever;
  };

  std::size_t row = 0;
  unsigned events = 0;
  const auto count_event = [&] {
    if (++events % 4096 == 0) poll();
  };
  for (int id = 0; id < households; ++id) {
    Walker walker = mass != nullptr ? at_node(wealth, draw(starts, uniform()))
                                    : at_wealth(wealth, panel.wealth[id], panel.state[id]);
    double now = 0.0, jump = spell(walker.state);
    for (const double time : times) {
      for (; jump <= time; count_event()) {
        drift.advance(walker, jump - now);
        now = jump;
        walker.state = draw(rates[walker.state], uniform());
        if (walker.state == model.states()) {
          walker.state = draw(newborn, uniform());
          drift.place(walker, 0.0);
        }
        jump += spell(walker.state);
      }
      drift.advance(walker, time - now);
      now = time;
      panel.wealth[row] = walker.wealth;
      panel.state[row++] = walker.state;
      count_event();
    }
  }
}

}  // namespace hact
