#pragma once

#include <memory>
#include <optional>

#include "core/dynamics/path_search.h"

namespace hact {

struct TransitionStart {
  std::vector<Field> mass;  // By type
  Point unknowns;           // Of the steady state before the news
  bool returns;             // Whether the last date's market is that state's
};

struct Transition {
  std::unique_ptr<PopulationPath> households;
  ClearedPath cleared;
  Point final_unknowns;
  std::optional<Means> final_means;  // Empty if wealth grows without end
};

// From `start` to the steady state of the last date's market. Automatic grids gain nodes if
// households come near their top.
Transition solve_transition(Types types, PathMarket& market, const TransitionStart& start,
                            const Control& control, const Progress& progress);

// The terms themselves at each date: a market with nothing to clear.
class GivenTerms final : public PathMarket {
 public:
  GivenTerms(DatedTerms by_date, const TimeGrid& time_grid, Revaluation factor = {1.0, 1.0})
      : PathMarket(time_grid), terms_(std::move(by_date)), revaluation_(factor) {}

  Point units() const override { return {}; }
  MeanList reads() const override { return {}; }
  DatedTerms terms(const Series&) const override { return terms_; }
  Series excess(const Series&, const DatedMeans&) const override { return {}; }
  Revaluation revaluation(const Series&) const override { return revaluation_; }
  std::unique_ptr<Market> final_market() const override { return nullptr; }

 private:
  DatedTerms terms_;
  Revaluation revaluation_;
};

}  // namespace hact
