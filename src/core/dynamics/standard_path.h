#pragma once

#include <array>
#include <vector>

#include "core/dynamics/path_market.h"
#include "core/equilibrium/standard_market.h"

namespace hact {

// Aiyagari's or Huggett's market at each date.
class StandardPath final : public PathMarket {
 public:
  // Fills in each date's public borrowing from the path of debt.
  StandardPath(std::vector<StandardMarket> by_date, const TimeGrid& time_grid);

  Point units() const override { return markets_.back().units(); }
  MeanList reads() const override;
  DatedTerms terms(const Series& unknowns) const override;
  Series excess(const Series& unknowns, const DatedMeans& households) const override;
  std::unique_ptr<Market> final_market() const override;
  Series first_guess(const Types& types, const Point& final_unknowns, const Means& final_means,
                     const Means& first) const override;
  void start_at(const Means& first, double scale) override;

  std::vector<Prices> quotes(const Series& unknowns, const DatedMeans& households) const;

 private:
  Point at(const Series& unknowns, int k) const;

  // What sets the rate at date 0, when wealth is given. A firm's demand does, or the choice of
  // a risky share. For bonds it is that households save what the supply grows by; or, if that
  // bends, continuity with later dates, since the first step is too rough for the rate that absorbs
  // it.
  enum class Start { kDemand, kSaving, kContinuity };

  std::vector<StandardMarket> markets_;
  int count_;
  int bond_row_ =
      0;  // Beside a firm that employs illiquid wealth, bonds have the second condition.
  Start start_ = Start::kDemand;
  double first_issue_ = 0.0;
  // Bonds start cleared up to rounding. Asking households to undo that at once would jolt the rate.
  double forgiven_ = 0.0;
  std::array<double, 4> continuity_{};  // Weights on the first four rates
};

}  // namespace hact
