#pragma once

#include "core/distribution/motion.h"
#include "core/hjb/life_step_solver.h"

namespace hact {

// Implicit steps in age of the chain that behaviour induces, by whichever solver is the cheaper.
class CohortSteps {
 public:
  CohortSteps(const Model& model, double accuracy) : motion(model), accuracy_(accuracy) {}

  // Prepares steps of length 1 / slack.
  void prepare(const Behaviour& behaviour, double slack);

  // Both overwrite the right side: with an expectation a step earlier, or the mass a step later.
  void step_back(Field& x);
  void step_forward(Field& mass);

  Motion motion;

 private:
  void give_up_sweeps();

  LifeStepSolver sweeps_;
  double accuracy_;
  bool uses_sweeps_ = false;
};

// The step forward for households who face no risk, so that all in a state have the same wealth.
// The chain would spread them over about a step's drift, and across any kink that is so near. This
// takes the same step for their wealth alone, and puts them on the two nodes around it.
void step_without_risk(const Nodes& wealth, const Behaviour& behaviour, double slack, Field& mass);

inline bool faces_no_risk(const Model& model) {
  return !model.parts.risky && model.own.income->links.empty();
}

}  // namespace hact
