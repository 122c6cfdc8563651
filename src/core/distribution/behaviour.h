#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "core/scheme/scheme.h"
#include "core/scheme/two_asset_scheme.h"

namespace hact {

// What households do at each node and state. Tables of parts that a model lacks are empty.
struct Behaviour {
  // Reads a scheme that has been evaluated.
  void record(const Scheme& scheme);
  void record(const TwoAssetScheme& scheme);
  // Goes this share of the way to the choices of `other`.
  Behaviour towards(const Behaviour& other, double share) const;

  Terms terms;
  Field drift;  // See Policy.
  Field consumption;
  Field hours;
  Field earnings;
  Field risky;
  Field other_income;
  Field illiquid_drift;
  Field deposit;
  Field adjustment_cost;
};

// What can be averaged over households.
enum Mean {
  kAssets,
  kConsumption,
  kLabor,
  kHours,
  kEarnings,  // After tax, with pensions
  kOtherIncome,
  kRisky,
  kRiskyReturn,  // Before tax: the premium on it, or the whole return on the illiquid asset
  kIlliquid,
  kIlliquidSaving,  // As kSaving
  kDeposit,
  kAdjustmentCost,
  kBorrowingCost,
  kEstates,
  kPensions,
  kSaving,  // The change of mean wealth per unit of time, net of what the dying leave
  kConstrained,
  kTopMass,
  kMeanCount
};

inline constexpr std::array<const char*, kMeanCount> kMeanNames{
    "assets",       "consumption",     "labor",          "hours",    "earnings",
    "other_income", "risky",           "risky_return",   "illiquid", "illiquid_saving",
    "deposit",      "adjustment_cost", "borrowing_cost", "estates",  "pensions",
    "saving",       "constrained",     "top_mass"};

using Means = std::array<double, kMeanCount>;
using MeanList = std::vector<Mean>;

MeanList all_means();

// The means that cannot jump but by revaluation, each with the one that is its rate of change.
inline constexpr std::array<std::pair<Mean, Mean>, 2> kStocks{
    {{kAssets, kSaving}, {kIlliquid, kIlliquidSaving}}};
// By stock: the factor that multiplies it at time 0, or a change of that.
using Revaluation = std::array<double, 2>;

inline void add_means(Means& sum, double weight, const Means& more) {
  for (int mean = 0; mean < kMeanCount; ++mean) sum[mean] += weight * more[mean];
}

bool depends_on_choices(const Model& model, Mean mean);

// The table whose average is `mean`.
Field outcome_table(const Model& model, const Behaviour& behaviour, Mean mean);

// The means that are not `wanted` are left at zero.
Means average(const Model& model, const Behaviour& behaviour, const Field& mass,
              const MeanList& wanted);

}  // namespace hact
