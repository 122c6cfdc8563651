#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "core/dynamics/local_market.h"
#include "core/equations/market_form.h"
#include "core/math/dense.h"

namespace hact {

// When a shock makes something jump, its derivative holds a Dirac delta. Equations that the economy
// rests on are about expected changes, and have none. Two kinds of variables do have one: those
// that only report, and those that an equation sets, alone on one side, to nothing but derivatives.
// Both follow from the equations as written, whatever was eliminated to solve them.
class Impulses {
 public:
  // A mean of the user's moves by `slope` with a variable that its expression reads.
  struct Reading {
    int mean, variable;
    double slope;
  };

  Impulses(const MarketForm& form, const Equations& equations, const Scales& scales,
           const std::vector<Reading>& readings);

  // By variable: the weight of its delta, given the deviations of all inputs by date.
  Series weights(const Table& variables) const;

  // The variables that have none, but would if their equation were solved for them.
  std::vector<int> doubtful(const Table& variables) const;

 private:
  // An equation to first order: the slopes of variables, in their typical sizes.
  struct Row {
    std::vector<std::pair<int, double>> levels, derivatives;
  };

  void find_reports(const Equations& equations, const std::map<int, Row>& of_means);
  void find_pure(const MarketForm& form, const std::vector<bool>& is_barred);
  double jump_in(const Row& row, const Table& variables, const Series& known) const;

  Series sizes_;
  std::vector<Row> rows_;
  // Each is a row and its variable.
  std::vector<std::pair<int, int>> pure_, doubtful_, reports_;
  std::optional<DenseSolver> report_slopes_;
};

}  // namespace hact
