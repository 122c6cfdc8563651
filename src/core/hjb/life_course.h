#pragma once

#include <functional>
#include <vector>

#include "core/hjb/household.h"
#include "core/hjb/life_step_solver.h"

namespace hact {

// The household's problem over a finite life, backward from the last age.
class LifeCourse {
 public:
  explicit LifeCourse(const Model& model);
  const Model& model() const { return household_.model(); }

  // Calls `visit` with each age and its evaluated scheme. It starts from `value`, if that is there.
  void solve(const std::vector<Terms>& by_age, const Control& control,
             const std::function<void(int, const Scheme&)>& visit);

  std::vector<Value> value;
  int iterations = 0;
  double residual = 0.0;  // The largest, times the step where that is shorter than a unit of time
  double misfit = 0.0;

 private:
  void set_estates(const Terms& terms);
  void start_at_death(const Terms& last);
  void set_step(const Stride& stride, const Terms& terms);
  bool converge_by_sweeps(const Control& control);
  void solve_age(int k, const std::vector<Terms>& by_age, const Control& control);
  void absorb_residual();
  void guess(int k, const std::vector<Terms>& by_age);

  Household household_;
  LifeStepSolver sweeps_;
  Value start_;
  // The annuity factor and its product with u, at the next two ages.
  double annuities_[2] = {};
  Field products_[2];
};

}  // namespace hact
