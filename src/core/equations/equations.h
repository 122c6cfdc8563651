#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/equations/elimination.h"
#include "core/equations/market_form.h"
#include "core/math/program.h"

namespace hact {

// By output and then by input: derivatives at one point.
using Jacobian = std::vector<Series>;

// A variable that can jump, and how it moves with each state when no price does.
struct StatePart {
  int variable;
  std::map<int, double> loadings;
};

// A market's form, made ready for one use: parameters that do not move are constants, and
// definitions are eliminated. Its variables are the form's inputs, and after them one for each
// expression inside a derivative. All programs read their levels and derivatives; see level_of().
class Equations {
 public:
  struct Definition {
    int variable;
    Program value;
  };

  // In a steady state. `steady(x)` is x itself, unless an `origin` gives its value.
  Equations(const MarketForm& form, const MarketValues& values, const MarketValues* origin);
  // In time, for a path from `origin` towards the steady state `values`. `moves` is by parameter.
  Equations(const MarketForm& form, const MarketValues& values, const MarketValues& origin,
            const std::vector<bool>& moves, std::vector<StatePart> parts = {});

  // The same to first order, in deviations from the centre.
  Equations linearised() const;

  int size() const { return static_cast<int>(unknowns.size()); }
  int variables() const { return static_cast<int>(roles.size()); }
  int variable_for(Mean mean) const { return first_mean_ + mean; }
  // The places of the outputs of `faced` that are the revaluation.
  int factor_of(std::size_t stock) const { return static_cast<int>(faced_inputs.size() + stock); }

  // Inputs at one point, with these levels of all variables and no derivative.
  static Table at_rest(const Series& levels);
  static Jacobian jacobian(const Program& program, const Table& point);

  // Fills in the variables that were eliminated. `differentiate` gives a derivative that is
  // lacking.
  void define(Table& inputs, int points,
              const std::function<Series(const Series&)>& differentiate = {}) const;

  std::vector<Role> roles;
  Series centre;              // By variable: its value in the steady state
  Series origin;              // And in the one that a path starts from
  std::vector<int> unknowns;  // The variables that remain to be solved for
  MeanList reads;             // The means that `system` reads
  MeanList all_reads;         // And those that `written` does

  Program system;         // As many residuals as there are unknowns
  std::vector<int> rows;  // The place of each among `written`
  Program written;        // All residuals as they were given, and then those of the added variables
  Program faced;          // What households face, and then the revaluation
  std::vector<FacedInput> faced_inputs;
  decltype(MarketForm::face) face;
  Revaluation typed_factors{1.0, 1.0};  // In the steady state, before they were made 1 there

  std::vector<StatePart> state_parts;
  std::vector<Definition> expressions_of_parameters;  // The givens that were added
  std::vector<Definition> first_levels;  // Of the states that follow from others at time 0
  std::vector<Definition> definitions;   // In the order in which to evaluate them

 private:
  void build(const MarketForm& form, const MarketValues& values, const MarketValues* start,
             const std::vector<bool>* moves);
  void split_derivatives(Graph& graph, std::vector<int>& residuals);
  void adopt(const Graph& graph, const Elimination& reduced, const std::vector<int>& residuals);

  int first_mean_ = 0;
};

}  // namespace hact
