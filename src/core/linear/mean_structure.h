#pragma once

#include <array>
#include <vector>

#include "core/linear/linear_population.h"

namespace hact {

// How households' means can change within a moment. Budgets tie them together: saving, for one,
// follows from consumption, wealth and prices. Every possible change is a combination of the
// directions here, which is all that the analysis of a market needs to know of households.
struct MeanStructure {
  // A change of all means in which `mean` rises by 1, and no other direction's own mean moves.
  struct Direction {
    Mean mean;
    Means change;
  };

  MeanStructure() = default;
  // It covers `reads`, the stocks and their rates of change. `changes` are those of the terms.
  MeanStructure(const Population& steady, const MeanList& reads,
                const std::vector<TermsChange>& changes, const Poll& poll);

  std::vector<Direction> choices;  // Those that can jump
  std::vector<Direction> stocks;   // Those that only a move of the distribution brings about
  // What remains with the means of `choices` held still, for each of `changes`, and for a unit
  // rise in the factor that multiplies each of kStocks.
  std::vector<Means> by_term;
  std::array<Means, 2> by_revaluation{};
};

}  // namespace hact
