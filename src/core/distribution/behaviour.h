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
  // Keeps the log of the certainty equivalent, if one of the model's own means reads it.
  void record_value(const Model& model, const Field& level);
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
  Field log_equivalent;
};

// What can be averaged over households.
enum Mean : int {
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

// After these come the means that users write themselves, and last two places that dynamics use for
// paths that they treat like means.
inline constexpr int kMostOwnMeans = 44;
inline constexpr int kMeanPlaces = kMeanCount + kMostOwnMeans + 2;

using Means = std::array<double, kMeanPlaces>;
using MeanList = std::vector<Mean>;

// `means`, and after them those of `more` that are new.
inline MeanList joined(MeanList means, const MeanList& more) {
  for (const Mean mean : more) {
    if (std::find(means.begin(), means.end(), mean) == means.end()) means.push_back(mean);
  }
  return means;
}

// All that have names, and with a model its own too.
MeanList all_means();
MeanList all_means(const Model& model);

// The means that cannot jump but by revaluation, each with the one that is its rate of change.
inline constexpr std::array<std::pair<Mean, Mean>, 2> kStocks{
    {{kAssets, kSaving}, {kIlliquid, kIlliquidSaving}}};
// By stock: the factor that multiplies it at time 0, or a change of that.
using Revaluation = std::array<double, 2>;

inline void add_means(Means& sum, double weight, const Means& more) {
  for (int mean = 0; mean < kMeanPlaces; ++mean) sum[mean] += weight * more[mean];
}

bool depends_on_choices(const Model& model, Mean mean);

// The table whose average is `mean`.
Field outcome_table(const Model& model, const Behaviour& behaviour, Mean mean);

// The means that are not `wanted` are left at zero.
Means average(const Model& model, const Behaviour& behaviour, const Field& mass,
              const MeanList& wanted);

}  // namespace hact
