#pragma once

// The joint choice of consumption, hours and deposits at one node of two assets. Each asset's whole
// drift is upwinded, as in Sabet and Schneider (2024), which keeps the scheme monotone.

#include "core/model/illiquid.h"

namespace hact {

// The log certainty equivalent, and its slopes on each side. A slope ahead is zero at the top of
// its grid, and a slope behind is infinite at the bottom.
struct Margins {
  double level;
  double liquid_ahead, liquid_behind;
  double illiquid_ahead, illiquid_behind;
};

// What a node gets without choosing.
struct Endowment {
  double cash;    // Liquid, and without earnings
  double pay;     // For one unit of hours
  double growth;  // Of the illiquid asset, without contributions
  double base;    // Of the adjustment cost
};

struct Decision {
  double save = 0.0, dissave = 0.0;  // The liquid asset's speeds, neither negative
  double grow = 0.0, shrink = 0.0;   // The illiquid one's
  double flow = 0.0, weight = 0.0;   // See Felicity.
  double hours = 0.0, earnings = 0.0;
  double deposit = 0.0, cost = 0.0;

  void add(double sign, const Decision& other);
};

class TwoAssetChoice {
 public:
  TwoAssetChoice(const Model& model, const Terms& terms);

  Decision decide(const Margins& margins, const Endowment& own) const;

  double consumption(const Decision& made, const Endowment& own) const {
    return own.cash + (1.0 - contribution_) * made.earnings - made.deposit - made.cost - made.save +
           made.dissave;
  }

 private:
  // These are at a given slope in liquid wealth, and their `save` is the whole liquid drift.
  Decision at_slope(double log_slope, double slope, const Margins& margins,
                    const Endowment& own) const;
  Decision at_zero_saving(const Margins& margins, const Endowment& own, double drift_ahead,
                          double drift_behind) const;
  Decision spend(double log_slope, double slope, double level, double worth,
                 const Endowment& own) const;
  double choose_leisure(double log_marginal_utility, double pay, double& log_consumption) const;
  void deposit(double amount, const Endowment& own, Decision& made) const;

  const Terms& terms_;
  AdjustmentCost cost_;
  Hours hours_;
  double psi_, power_, weight_, log_weight_, contribution_;
};

}  // namespace hact
