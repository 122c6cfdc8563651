#include "core/distribution/cohort_steps.h"

#include <algorithm>

#include "core/model/terms_by_age.h"

namespace hact {

void CohortSteps::prepare(const Behaviour& behaviour, double slack) {
  motion.follow(behaviour, slack);
  uses_sweeps_ =
      LifeStepSolver::pays(motion.system, fastest_switching(behaviour.terms), slack, accuracy_);
  if (uses_sweeps_) {
    sweeps_.factor(motion.system);
  } else {
    motion.solver.factor(motion.system);
  }
}

void CohortSteps::give_up_sweeps() {
  uses_sweeps_ = false;
  motion.solver.factor(motion.system);
}

void CohortSteps::step_back(Field& x) {
  if (uses_sweeps_ && !sweeps_.solve(x, accuracy_)) give_up_sweeps();
  if (!uses_sweeps_) motion.solver.solve(x);
}

void CohortSteps::step_forward(Field& mass) {
  if (uses_sweeps_ && !sweeps_.solve_transposed(mass, accuracy_)) give_up_sweeps();
  if (!uses_sweeps_) motion.solver.solve_transposed(mass);
}

// The drift is linear between nodes, as the weights are, so budgets hold exactly.
void step_without_risk(const Nodes& wealth, const Behaviour& behaviour, double slack, Field& mass) {
  const double rate = slack + behaviour.terms.mortality;
  const int last_cell = mass.nodes() - 2;
  for (int j = 0; j < mass.rows(); ++j) {
    double total = 0.0, height = 0.0;
    for (int i = 0; i < mass.nodes(); ++i) {
      total += mass(i, j);
      height += mass(i, j) * (wealth[i] - wealth.front());
    }
    if (total == 0.0) continue;
    height /= total;
    // How far above their start those began who end the step at a node.
    const auto miss = [&](int i) {
      return (wealth[i] - wealth.front()) - behaviour.drift(i, j) / rate - height;
    };
    int cell = 0;
    while (cell < last_cell && wealth[cell + 1] - wealth.front() <= height) ++cell;
    while (cell < last_cell && miss(cell + 1) < 0.0) ++cell;
    while (cell > 0 && miss(cell) > 0.0) --cell;
    const double share = miss(cell) / (miss(cell) - miss(cell + 1));
    std::fill_n(mass.row(j), mass.nodes(), 0.0);
    mass(cell, j) = (1.0 - share) * total / rate;
    mass(cell + 1, j) = share * total / rate;
  }
}

}  // namespace hact
