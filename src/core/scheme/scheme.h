#pragma once

#include <algorithm>
#include <vector>

#include "core/math/jump_system.h"
#include "core/model/budget.h"
#include "core/scheme/policy.h"
#include "core/scheme/stencil.h"
#include "core/scheme/value.h"

namespace hact {

// An implicit step in time adds rate * (target - value) to the equation.
struct TimeStep {
  double rate = 0.0;
  const Value* target = nullptr;
};

// An implicit step in age. With the annuity factor A, and u to the power that makes it linear in
// wealth, it differences their product. That stays smooth, and linear in age too, as A goes to zero
// at the end of life.
struct AgeStep {
  double rate = 0.0;
  double annuity = 0.0;  // This and `product` are the histories of the step, over A.
  Field product;
  Field log_estate;  // One row: the log of what wealth is worth as a bequest
  Field inverse;     // Evaluations leave one over that power of u here.
};

// The paper's algorithms need these, which only its scheme heeds.
struct Evaluation {
  bool optimise = true;                     // If false, the policy stays as it is.
  const Field* aggregator_level = nullptr;  // Replaces the value inside the aggregator.
};

struct Scheme;
using SchemeKernel = double (*)(Scheme&, const Value&, const Evaluation&);

// The HJB equation on a grid, in the log certainty equivalent l:
//   0 = max over choices of weight B(1 - 1 / psi, log c - l) + drift + switching.
// upwind.h has the paper's monotone differences, and second_order.h the three-point ones.
struct Scheme {
  explicit Scheme(Model on);

  // Sets the terms, and with them the budget and the rates of switching.
  void face(const Terms& new_terms);

  // Fills `policy`, `residual`, `rounding` and `system`, which is minus the residual's Jacobian.
  // Returns the misfit: the largest residual beyond rounding, roughly in units of the value.
  // It is infinite if any residual is not finite.
  double evaluate(const Value& value, const Evaluation& how = {}) {
    return kernel_(*this, value, how);
  }

  // Sets the policy to consume `cash + spending * (wealth - limit)`, priced at `level`.
  void impose_policy(double spending, const Field& level);
  // Prices the same policy after the aggregator's level has moved by `weight * change`.
  void reprice_policy(const Field& change, double weight);

  bool chooses_hours() const { return model.parts.hours != Hours::kFixed; }
  double earnings(int i, int j) const {
    return (chooses_hours() ? policy.earnings(i, j) : budget.pay[j]) +
           terms.pension_at(terms.income->levels[j]);
  }
  double consumption(int i, int j) const {
    const double spent = budget.cash(i, j) - policy.drift(i, j);
    const double own = chooses_hours() ? spent + policy.earnings(i, j) : spent;
    return i > 0 ? own : std::max(own - subsistence[j], 0.0);
  }
  // The expected change of wealth.
  double saving(int i, int j) const {
    const double safe = policy.drift(i, j) + terms.limit_speed;
    return model.parts.risky ? safe + terms.net_premium() * policy.risky(i, j) : safe;
  }

  Model model;
  Stencil stencil;

  Terms terms;
  Budget budget;
  // By state: what the limit's node gets, and its cash includes, where having nothing would leave
  // the certainty equivalent at zero. It vanishes with the first step, and is not reported.
  std::vector<double> subsistence;
  // A table that kernels fill from the budget when they first need it.
  Field at_zero_saving;
  bool knows_zero_saving = false;
  double cap = 0.0;
  TimeStep time_step;
  AgeStep age_step;  // Empty outside a life cycle

  Policy policy;
  Field residual;
  Field rounding;  // A bound on the rounding error of each residual.
  JumpSystem system;

 private:
  void relieve_destitution();

  bool relieves_;  // Whether positive resources are topped up too, which keeps paths smooth
  SchemeKernel kernel_;
};

// Sets a scheme's time step for as long as it lives.
class TimeStepScope {
 public:
  TimeStepScope(Scheme& scheme, const TimeStep& step) : scheme_(scheme), before_(scheme.time_step) {
    scheme.time_step = step;
  }
  TimeStepScope(const TimeStepScope&) = delete;
  TimeStepScope& operator=(const TimeStepScope&) = delete;
  ~TimeStepScope() { scheme_.time_step = before_; }

 private:
  Scheme& scheme_;
  TimeStep before_;
};

namespace portable {
SchemeKernel upwind_kernel();
SchemeKernel second_order_kernel(Hours hours);
}  // namespace portable
namespace avx2 {
SchemeKernel upwind_kernel();
SchemeKernel second_order_kernel(Hours hours);
}  // namespace avx2

}  // namespace hact
