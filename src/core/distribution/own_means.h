#pragma once

#include <vector>

#include "core/distribution/behaviour.h"
#include "core/math/program.h"

namespace hact {

// The expressions that a user averages over one type of household, with `mean()`.
class OwnMeans {
 public:
  // Their inputs are these, in the order of R/equations_means.R, and then Terms::arguments.
  enum Column {
    kWealth,
    kIlliquidWealth,
    kLevel,
    kState,
    kType,
    kAge,
    kIncome,
    kValue,
    kEquivalent,
    kOwnConsumption,
    kOwnSaving,
    kOwnHours,
    kOwnOtherIncome,
    kOwnRisky,
    kOwnDeposit,
    kOwnCost,
    kColumnCount
  };
  using Choice = Field Behaviour::*;

  // `type` counts from 1.
  OwnMeans(std::vector<Program> expressions, int type);

  int size() const { return static_cast<int>(expressions_.size()); }
  bool reads_value() const { return reads_value_; }
  // The tables of a behaviour that a mean depends on and that move with the value.
  std::vector<Choice> choices(Mean mean) const;

  // The expression at each node and state.
  Field table(const Model& model, const Behaviour& behaviour, Mean mean) const;

 private:
  Series column(const Model& model, const Behaviour& behaviour, int place) const;

  std::vector<Program> expressions_;
  int type_;
  bool reads_value_ = false;
};

}  // namespace hact
