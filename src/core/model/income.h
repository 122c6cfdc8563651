#pragma once

#include <vector>

#include "core/math/jump_system.h"
#include "core/math/markov_chain.h"

namespace hact {

struct Income {
  Income(std::vector<double> income_levels, Square switching_rates);
  int states() const { return static_cast<int>(levels.size()); }
  double exit_rate(int state) const;

  std::vector<double> levels;
  Square generator;  // Its diagonal is never read.
  std::vector<double> shares;
  std::vector<Link> links;
  double mean = 0.0;
  double lowest;
  double highest;
};

}  // namespace hact
