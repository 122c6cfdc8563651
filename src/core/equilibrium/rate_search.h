#pragma once

#include <cmath>
#include <functional>

#include "core/equilibrium/market.h"
#include "core/hjb/control.h"

namespace hact {

// The market's state at one rate.
struct Trial {
  double excess;
  double size;  // A typical size of assets, against which to judge the excess

  bool is_small(const Control& control) const {
    return std::abs(excess) <= 10.0 * control.tol_rate * size;
  }
};

// What one search hands on to the next.
struct Lead {
  Point unknowns;
  // With one unknown: of the excess in r, or zero if not known. Its sign tells neighbouring roots
  // apart.
  double slope = 0.0;
  // With several: the excess there, and its Jacobian in their units, or nothing if not known.
  Point excess = {};
  Square slopes = Square();
  // For a market with exact derivatives: households' means there, and their derivatives by unknown.
  Means means = {};
  std::vector<Means> responses = {};

  bool starts_with_rate = true;
  // Equations may have no root, and each trial with ages or two assets is dear. Then a search that
  // creeps gives up, and the best of all starts is the `last_hope` on finer grids.
  bool is_thrifty = false;
  bool is_last_hope = false;
  // Whether it is a root on other grids. Those that only prepare a search then look for no other.
  bool keeps_branch = false;

  bool is_system() const { return unknowns.size() > 1 || !starts_with_rate; }
};

// Finds a rate in `range` that clears the market, by secant steps that fall back on bisection.
class RateSearch {
 public:
  RateSearch(std::function<Trial(double)> try_rate, const Interval& range, double rho,
             const Control& control);

  // Follows the excess from `lead`, as if it rose with r unless the lead's slope is negative, and
  // updates the lead. Returns false on reaching an end of the range; on success the last rate tried
  // is the answer. That may be a rate at which the excess jumps across zero.
  bool follow(Lead& lead);

  // Looks for the highest change of sign in the whole range. If there is none, `ends` has the
  // excess at the lowest and the highest rate. If it `spares_trials`, it skips the rates that are
  // as good as an end.
  bool scan(Lead& lead, Interval& ends, bool spares_trials);

  int trials() const { return trials_; }

 private:
  struct Visit {
    double position;
    double r;
    Trial trial;
  };

  // Assets grow like 1 / (high - r), so steps are taken in the log odds of r's place in the range.
  double position_of(double r) const;
  double rate_at(double position) const;
  Visit visit(double position);
  bool close_in(Visit previous, Visit latest, Lead& lead);
  bool cleared(const Visit& point, double slope) const;
  double next_position(const Visit& previous, const Visit& latest) const;

  std::function<Trial(double)> try_rate_;
  Interval range_;
  double rho_;
  const Control& control_;
  Interval poles_;
  int trials_ = 0;
};

}  // namespace hact
