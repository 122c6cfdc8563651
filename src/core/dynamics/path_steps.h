#pragma once

#include <optional>

#include "core/dynamics/path_interest.h"
#include "core/paths/household_path.h"

namespace hact {

// Households' terms at each date, from those that are their `own` and from the market's.
DatedTerms terms_along(const EquationPath& market, const Series& unknowns, DatedTerms own);

// The parts of a search for a path: its trials, its Newton systems and what they learn.
class PathSteps {
 public:
  struct Iterate {
    Series unknowns;
    DatedMeans means;
    Series excess;
  };

  // All must outlive this.
  PathSteps(PopulationPath& households, const EquationPath& market, const DatedTerms& own,
            const Economy& last, const Control& control);

  Iterate evaluate(Series unknowns);
  // A wild step can defeat the household's solver; a shorter one need not.
  std::optional<Iterate> attempt(Series unknowns);
  // Needs no solve, if households stay in the final steady state and the market does not clear.
  std::optional<Iterate> at_rest(const Series& unknowns, double tolerance) const;

  // Returns whether households have a copy on fewer nodes, which can take their place in trials.
  bool prepare_thin();
  void use_thin(bool is_used) { uses_thin_ = is_used; }
  // Shifts that copy's means by what it missed at the same unknowns.
  void correct_thin(const Iterate& thin, const Iterate& exact);

  // A target for Z is learnt like a mean, from a Jacobian of zero.
  PathSystem system_at(const Iterate& at);
  // Broyden's update: the least change to the Jacobians that explains the last step.
  void learn(const Iterate& from, const Iterate& to);

  // At the dates where households cannot bear a guess, tries other interest rates.
  void repair(Series& guess) const;
  // Moves from allowed unknowns towards `to`, stopping short at each date where that is not
  // allowed. Returns the first such date's obstacle.
  std::optional<Failure> keep_feasible(const Series& from, Series& to) const;

  Series in_units(Series change) const;
  // Names the equation and the date that are furthest off.
  Stall stall(const Iterate& at) const;

  double slack = 1e-5;  // Far from clearing, households need be solved only to this tolerance.
  int iterations = 0;

 private:
  DatedTerms terms_at(const Iterate& at) const { return terms_along(market_, at.unknowns, own_); }
  std::vector<std::optional<Failure>> obstacles(const Series& unknowns) const;

  PopulationPath& households_;
  const EquationPath& market_;
  const DatedTerms& own_;
  const Economy& last_;
  const Control& control_;
  MeanList reads_;
  Series units_;
  int count_;
  int dates_;
  std::optional<HouseholdJacobians> jacobians_;
  std::optional<PathInterest> interest_;
  std::optional<Population> thin_steady_;
  std::optional<PopulationPath> thin_;
  DatedMeans defect_;
  bool uses_thin_ = false;
};

}  // namespace hact
