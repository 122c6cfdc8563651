#pragma once

#include "core/equilibrium/joint_step.h"
#include "core/equilibrium/trial_economy.h"

namespace hact {

// When a descent ends.
struct Goal {
  // On grids that only prepare the search: once the next step is this short. It is then taken on
  // trust. Zero on the last grid.
  double step;
  double miss;    // The targets are met within this,
  double enough;  // or within this, where households' noise allows no more.
  double gain;    // They are as near as they get once a step gains less than this share.
  int patience;   // Or once this many steps have been refused.
  bool trusts_slopes = false;  // Whether slopes that were only learnt may say that no step gains
};

enum class Ending { kMet, kNearest, kLost };

// Moves a market's unknowns and the free parameters together, towards a cleared market and the
// least squared misses. It takes steps of Gauss and Newton in a trust region, with Broyden's update
// of the slopes, which it keeps from one grid to the next.
class JointSearch {
 public:
  JointSearch(TrialEconomy& economy, const Candidates& candidates)
      : economy_(&economy), candidates_(&candidates) {}

  // Evaluates `at` on the economy's present grids, and improves it.
  Ending descend(Visit& at, const Goal& goal);

  // Whether no short step would `gain` that share of the misses. A descent can also end because its
  // patience is spent.
  bool is_level(const Visit& at, double gain);

  void forget_slopes() { learnt_.clear(); }

  // What the market's own search needs to go on from `at`.
  Lead lead(const Visit& at) const;

  double miss = 0.0;  // The size of the misses at the end of the last descent

 private:
  bool measure(const Visit& at);
  std::vector<Point> columns(const Visit& at) const;
  Visit moved(const Visit& from, const Point& change) const;
  void learn(const Visit& from, const Visit& to, const Point& change);
  double try_step(Visit& at, const JointSlopes& slopes, const JointSlopes::Step& step);
  double difference_step() const;

  TrialEconomy* economy_;
  const Candidates* candidates_;
  Point units_;                // Of the unknowns
  std::vector<Point> learnt_;  // By variable: the outputs' slopes, less those that are exact
  double travelled_ = 0.0;     // Since they were measured
};

}  // namespace hact
