#pragma once

#include <memory>

#include "core/distribution/stationary.h"
#include "core/hjb/control.h"

namespace hact {

// The households of one type on one grid, in a steady state. This is all that markets see of them.
class Group {
 public:
  Group() = default;
  Group(const Group&) = delete;
  Group& operator=(const Group&) = delete;
  virtual ~Group() = default;

  virtual const Model& model() const = 0;

  // Solves their problem and finds their distribution, from the last solution if there is one. A
  // nonzero `stride` first carries that on by this multiple of its change from the one before.
  virtual void solve(const Terms& terms, const Control& control, double stride) = 0;

  virtual Means means(const MeanList& wanted) const = 0;
  // The least wealth above which at most `tail` of the mass lies.
  virtual double wealth_reached(double tail) const = 0;
  // How much a limit other than the user's holds households back: the share of them who are at it,
  // each weighted by the credit that it denies, over a life's income.
  virtual double held_back() const { return 0.0; }
  // Fails unless the distribution's flows balance to this tolerance.
  virtual void verify(double tolerance) const = 0;

  // Takes its next start from the same type on a grid that spans this one.
  virtual void start_from(const Group& other) = 0;
  // Then improves that start from the same type on this grid's first nodes.
  virtual void adopt_head(const Group& /*head*/) {}

  // Where a grid makes the distribution jump: keeps the one before the last, and mixes it in.
  virtual void keep_previous_mass() {}
  virtual void mix_with_kept_mass(double /*share*/) {}
};

// A group with one behaviour and one distribution, which is what dynamics start from.
class AgelessGroup : public Group {
 public:
  Means means(const MeanList& wanted) const override {
    return average(model(), behaviour, mass, wanted);
  }
  double wealth_reached(double tail) const override {
    return hact::wealth_reached(model().wealth, mass, tail);
  }

  // Takes its next start from a solution on these nodes: the log value and the weights.
  virtual void start_at(const Field& level, const Field& weights) = 0;

  Behaviour behaviour;
  Field mass;  // At second order, signed weights
};

}  // namespace hact
