#pragma once

// Removes the equations that only define a variable, by solving them for it and substituting.

#include <optional>
#include <vector>

#include "core/math/expression.h"

namespace hact {

// Each variable has two inputs: its level, and its derivative in time.
inline int level_of(int variable) { return 2 * variable; }
inline int derivative_of(int variable) { return 2 * variable + 1; }
inline int variable_of(int input) { return input / 2; }
inline bool is_derivative(int input) { return input % 2 == 1; }

enum class Role {
  kJump,     // An unknown that is free at time 0
  kState,    // An unknown that is given at time 0
  kDefined,  // An unknown that has been eliminated
  kGiven,    // A parameter that moves
  kStock,    // A mean that only revaluation can make jump
  kMean,     // Any other mean
  kConstant
};

class Elimination {
 public:
  struct Definition {
    int variable;
    int node;
  };
  struct Equation {
    int place;  // Among the residuals that were given
    int node;
    std::vector<int> inputs;
  };

  // `outputs` are the nodes that households see: what they face, and the revaluation.
  Elimination(Graph& graph, std::vector<Role>& roles, const std::vector<int>& residuals,
              std::vector<int> outputs);

  // Unknowns that appear in one equation alone, until `least` equations are left.
  void remove_reported(std::size_t least);
  // Unknowns that households face, where that leaves them facing no more unknowns than before.
  void remove_faced();
  // Other unknowns whose derivative no equation reads, until `least` equations are left.
  void remove_intermediate(std::size_t least);

  // Turns into states the unknowns whose derivative is read and that equal an expression of things
  // that cannot jump, and returns those expressions. `is_revalued` tells which means can.
  std::vector<Definition> promote_to_states(const std::function<bool(int)>& is_revalued);

  std::vector<Equation> equations;
  std::vector<int> outputs;
  // In the order of their removal, so each reads only later ones and the unknowns that remain.
  std::vector<Definition> definitions;

 private:
  using Test = std::function<bool(int variable, const Equation&)>;

  void remove_where(const Test& allows, bool only_reported, std::size_t least = 0);
  std::optional<int> isolate(int node, int input, std::optional<int> target, bool may_divide);
  void substitute(int variable, int node);
  int readers(int input) const;
  std::vector<int> faced_inputs() const;

  Graph& graph_;
  std::vector<Role>& roles_;
};

}  // namespace hact
