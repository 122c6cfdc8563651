#include "core/distribution/panel.h"

#include "core/distribution/walker.h"

namespace hact {

using namespace panels;

void simulate_panel(const Model& model, const Behaviour& behaviour, const Field* mass,
                    int households, const std::vector<double>& times, const Chance& chance,
                    const Poll& poll, const Panel& panel) {
  const Drift drift(model, behaviour, chance);
  const Jumps jumps(behaviour.terms, chance);
  Walker walker{};
  double next_jump = 0.0;
  unsigned events = 0;
  const auto start = [&](int id, int place) {
    walker = place >= 0 ? at_node(model.wealth, place)
                        : at_wealth(model.wealth, panel.wealth[id], panel.state[id]);
    next_jump = jumps.spell(walker.state);
  };
  const auto advance = [&](double now, double time) {
    while (next_jump <= time) {
      if (++events % 4096 == 0) poll();
      drift.advance(walker, next_jump - now);
      now = next_jump;
      if (jumps.dies(walker.state)) {
        walker.state = jumps.newborn_state();
        drift.place(walker, 0.0);
      }
      next_jump += jumps.spell(walker.state);
    }
    drift.advance(walker, time - now);
  };
  const auto record = [&](std::size_t row) {
    panel.wealth[row] = walker.wealth;
    panel.state[row] = walker.state;
  };
  follow_households(cumulative_mass(mass), households, times, chance, poll, start, advance, record);
}

}  // namespace hact
