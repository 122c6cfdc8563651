#pragma once

#include <map>
#include <memory>
#include <optional>
#include <utility>

#include "core/dynamics/equation_path.h"
#include "core/estimation/linear_equations.h"
#include "core/math/row_solver.h"

namespace hact {

// A variable's derivatives in the unknowns, in households' means and in the shocks.
struct Observable {
  Point by_unknown;
  Means by_mean;
  Point by_shock;
};

// An economy to first order, for many shocks and rules. Households' Jacobians are found once, the
// market is factored once for each set of derivatives, and a shock then costs one solve.
class LinearEconomy {
 public:
  LinearEconomy(const Population& steady, MarketOutline outline, const MeanList& outputs,
                TimeGrid grid, const Poll& poll);

  // Returns EquationRoles::spare_paths. If `must_be_determinate`, only a zero allows responses.
  int set_market(const MarketDerivatives& derivatives, bool must_be_determinate);

  // By variable and date: the response to a deviation of exp(-decay t) in a shock.
  std::vector<Series> respond(int shock, double decay, const std::vector<Observable>& variables);

 private:
  // By unknown, and then by the one shock: its path.
  struct Inputs {
    int shock;
    std::vector<Series> paths;
  };

  int count() const { return static_cast<int>(outline_.units.size()); }
  const Field& jacobian(int input, Mean output);
  HouseholdJacobians jacobians_in_unknowns();
  Series mean_path(const Inputs& inputs, Mean output);
  Series excess(const Inputs& inputs, const Series& unknowns);
  void clear(Inputs& inputs);

  MarketOutline outline_;
  TimeGrid grid_;
  LinearPopulation households_;
  std::optional<FrequencyResponse> frequencies_;
  std::map<std::pair<int, Mean>, Field> jacobians_;
  std::vector<Revaluation> revaluation_;
  LinearEquations* equations_ = nullptr;  // Owned by `market_`
  std::unique_ptr<EquationPath> market_;
  std::optional<RowSolver> system_;
};

}  // namespace hact
