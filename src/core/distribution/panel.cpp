#include "core/distribution/panel.h"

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
  const std::vector<double> newborn = cumulative(behaviour.terms.income->shares),
                            starts = cumulative_mass(mass);

  std::size_t row = 0;
  unsigned events = 0;
  const auto count_event = [&] {
    if (++events % 4096 == 0) poll();
  };
  for (int id = 0; id < households; ++id) {
    Walker walker = mass != nullptr ? at_node(wealth, draw(starts, uniform()))
                                    : at_wealth(wealth, panel.wealth[id], panel.state[id]);
    double now = 0.0, jump = spell(rates[walker.state], chance);
    for (const double time : times) {
      for (; jump <= time; count_event()) {
        drift.advance(walker, jump - now);
        now = jump;
        walker.state = draw(rates[walker.state], uniform());
        if (walker.state == model.states()) {
          walker.state = draw(newborn, uniform());
          drift.place(walker, 0.0);
        }
        jump += spell(rates[walker.state], chance);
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
