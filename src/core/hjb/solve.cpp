#include "core/hjb/solve.h"

#include <algorithm>
#include <optional>

#include "core/hjb/howard.h"
#include "core/hjb/newton.h"
#include "core/model/feasibility.h"
#include "core/model/grid.h"

namespace hact {

void solve_household(Household& household, const Terms& terms, const Control& control) {
  household.face(terms, control);
  if (control.method == Method::kAuto) {
    solve_newton(household, control);
  } else {
    solve_as_in_paper(household, control);
  }
}

void start_household(Household& household, const Terms& terms, const Control& control) {
  const Model& model = household.model();
  Control rough = control.preliminary();
  // A coarse solution need only be as good as its grid.
  rough.tol_value = std::min(rough.tol_value, 1.0 / model.nodes());
  const std::optional<Nodes> nodes = coarsen(model.wealth);
  if (!nodes) {
    household.face(terms, rough);
    guess_value(household);
    return;
  }
  const Household coarse = solve_from_scratch(model.on(*nodes), terms, rough);
  interpolate(*nodes, coarse.value, model, household.value);
}

Household solve_from_scratch(const Model& model, const Terms& terms, const Control& control) {
  require_well_posed(model, terms);
  Household household(model);
  if (control.method == Method::kAuto) start_household(household, terms, control);
  solve_household(household, terms, control);
  return household;
}

}  // namespace hact
