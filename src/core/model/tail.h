#pragma once

#include <vector>

#include "core/model/model.h"

namespace hact {

// Households so rich that income no longer matters. Their policies are proportional to wealth, and
// decide whether the value is finite, whether wealth settles, and how thick its tail is.
class Tail {
 public:
  Tail(const Model& model, const Terms& terms);

  bool has_finite_value() const { return finite_value_; }
  // Whether the stationary distribution exists and has a finite moment of this power.
  bool has_moment(double power) const;
  // The Pareto exponent: infinite if wealth is bounded, and zero if it never settles.
  double exponent() const;
  // The least share of wealth consumed per unit of time.
  double mpc() const { return mpc_; }

 private:
  bool find_propensities(double risk_power, double psi, double weight, std::vector<double>& mpc);

  const Income& income_;
  double mortality_;
  double margin_;
  // One number if all states have the same return, else one for each.
  std::vector<double> growth_;
  double variance_ = 0.0;
  double mpc_ = 0.0;
  bool finite_value_ = true;
};

// The share of wealth that a very rich household of the paper consumes per unit of time.
inline double limiting_mpc(const Model& model, const Terms& terms) {
  const double psi = model.preferences.psi;
  return psi * terms.weight() + (1.0 - psi) * model.net_return(terms);
}

// Far out the certainty equivalent is this power of wealth.
inline double far_elasticity(const Model& model, const Terms& terms) {
  return model.parts.hours == Hours::kLeisure ? terms.consumption_share : 1.0;
}

}  // namespace hact
