#pragma once

#include <vector>

#include "core/distribution/population.h"
#include "core/dynamics/time_grid.h"

namespace hact {

// Households over time, for given terms at each date: the HJB equation backward from a stationary
// value beyond the horizon, then the Fokker-Planck equation forward from a starting mass.
class HouseholdPath {
 public:
  HouseholdPath(const Model& model, const TimeGrid& time_grid, Value beyond, const Field& start);

  // Each solve starts from the one before.
  void solve(const std::vector<Terms>& dated_terms, const Control& control);

  const Model& model() const { return population_.model(); }

  const TimeGrid& grid;
  std::vector<Terms> terms;  // With the weight on the present in place of rho
  std::vector<Value> value;
  std::vector<Field> saving;
  std::vector<Field> mass;
  std::vector<Aggregates> totals;
  std::vector<double> total_saving;
  std::vector<double> consumption;

 private:
  void look_back(const Control& control);
  void move_forward(const Control& control);
  const Value& value_at(int k) const { return k < grid.dates() ? value[k] : beyond_; }

  Population population_;
  Value beyond_;
  Value target_;
  Field revision_;
};

}  // namespace hact
