#pragma once

#include <vector>

#include "core/math/time_grid.h"

namespace hact {

// The ages at which a finite life is solved, and what is given at each. A jump in any of that has
// two ages, a moment apart.
struct LifeCycle {
  LifeCycle(const std::vector<double>& ages, std::vector<double> profile_by_age,
            std::vector<double> mortality_by_age, std::vector<bool> retired_by_age,
            std::vector<bool> mild_by_age = {});

  int size() const { return static_cast<int>(profile.size()); }
  double span() const { return grid.time(size() - 1) - grid.time(0); }

  // Whether an age starts or ends a stretch between jumps.
  bool starts(int k) const { return k == 0 || grid.follows_jump(k); }
  bool ends(int k) const { return k + 1 == size() || starts(k + 1); }

  // Cohorts age in finite volumes: each age stands for the `width` from halfway to its neighbours.
  // What leaves that cell is the cohort there, extrapolated by this multiple of its last change.
  // Sums over ages then obey households' budgets exactly.
  double width(int k) const;
  double overshoot(int k) const { return ends(k) ? 0.0 : 0.5 * grid.step(k) / grid.step(k - 1); }

  // The ages, and a moment beyond the last: in that moment, those with no bequest motive consume
  // what they have left.
  TimeGrid grid;
  std::vector<double> profile;
  std::vector<double> mortality;
  std::vector<bool> retired;
  std::vector<bool> precedes_mild_jump;  // Such as one from a row of a yearly table to the next

  std::vector<double> survival;  // As those steps have it
  std::vector<double> entering;  // Survival to the start of each age's cell, and beyond the last
  std::vector<double> shares;    // Of each age in the population
  double last_deaths = 0.0;      // Per head and unit of time, at the end of life
  double mean_profile = 0.0;
  double retired_share = 0.0;
};

}  // namespace hact
