#include "core/distribution/behaviour.h"

#include "core/distribution/own_means.h"
#include "core/distribution/two_asset_mass.h"
#include "core/math/isotonic.h"

namespace hact {
namespace {

// Calls use(outcome), where outcome(node, state) is what `mean` averages, unless that is all zero.
template <class Use>
void with_outcome(const Model& model, const Behaviour& behaviour, Mean mean, const Use& use) {
  if (mean >= kMeanCount) return use(model.own_means->table(model, behaviour, mean));
  const Terms& terms = behaviour.terms;
  const int layers = model.layers();
  std::vector<double> levels;  // By row
  for (const double level : terms.income->levels) levels.insert(levels.end(), layers, level);
  const auto illiquid = [&](int, int row) {
    return model.parts.illiquid ? model.illiquid[row % layers] : 0.0;
  };
  const bool works = model.parts.hours != Hours::kFixed;
  const auto wealth = [&](int i) { return model.wealth[i] + terms.limit_shift; };
  const auto table = [&](const Field& field) {
    if (field.nodes() > 0) use(field);
  };
  switch (mean) {
    case kAssets:
      return use([&](int i, int) { return wealth(i); });
    case kConsumption:
      return table(behaviour.consumption);
    case kLabor:
      return use([&](int i, int j) {
        return terms.profile * levels[j] * (works ? behaviour.hours(i, j) : 1.0);
      });
    case kHours:
      return works ? table(behaviour.hours)
                   : use([&](int, int) { return terms.retired ? 0.0 : 1.0; });
    case kPensions:
    case kEarnings: {
      if (terms.retired) return use([&](int, int j) { return terms.pension_at(levels[j]); });
      if (mean == kPensions) return;
      if (works) return table(behaviour.earnings);
      std::vector<double> pay(levels.size());
      std::transform(levels.begin(), levels.end(), pay.begin(),
                     [&](double y) { return terms.pay(y); });
      return use([&](int, int j) { return pay[j]; });
    }
    case kOtherIncome:
      return table(behaviour.other_income);
    case kRisky:
      return table(behaviour.risky);
    case kRiskyReturn:
      if (model.parts.illiquid)
        return use([&](int i, int row) { return (terms.r + terms.premium) * illiquid(i, row); });
      if (!model.parts.risky) return;
      return use([&](int i, int j) { return terms.premium * behaviour.risky(i, j); });
    case kIlliquid:
      return model.parts.illiquid ? use(illiquid) : void();
    case kIlliquidSaving:
      if (!model.parts.illiquid) return;
      return use([&](int i, int row) {
        return behaviour.illiquid_drift(i, row) - terms.mortality * illiquid(i, row);
      });
    case kDeposit:
      return table(behaviour.deposit);
    case kAdjustmentCost:
      return table(behaviour.adjustment_cost);
    case kBorrowingCost:
      if (terms.borrowing_premium == 0.0) return;
      return use([&](int i, int) { return -terms.borrowing_premium * std::min(wealth(i), 0.0); });
    case kEstates:
      if (!(model.parts.mortal || model.parts.life) || model.parts.annuities) return;
      return use([&](int i, int row) { return terms.mortality * (wealth(i) + illiquid(i, row)); });
    case kSaving:
      return use([&](int i, int j) {
        const double gain = model.parts.risky ? terms.net_premium() * behaviour.risky(i, j) : 0.0;
        return behaviour.drift(i, j) + terms.limit_speed + gain - terms.mortality * wealth(i);
      });
    case kConstrained:
      return use([](int i, int) { return i == 0 ? 1.0 : 0.0; });
    case kTopMass:
      return use([&, last = model.nodes() - 1](int i, int row) {
        return i == last || (model.parts.illiquid && row % layers == layers - 1) ? 1.0 : 0.0;
      });
    case kMeanCount:
      return;
  }
}

// As it is reported, which is never negative.
double mass_at_limit(const Model& model, const Field& weights) {
  double mass = 0.0;
  if (model.parts.illiquid) {
    const Field reported = reported_two_asset_mass(model, weights);
    for (int row = 0; row < reported.rows(); ++row) mass += reported(0, row);
    return mass;
  }
  std::vector<double> row;
  for (int j = 0; j < weights.rows(); ++j) {
    row.assign(weights.row(j), weights.row(j) + weights.nodes());
    remove_negative_weights(model.wealth, row.data());
    mass += row.front();
  }
  return mass;
}

}  // namespace

void Behaviour::record(const Scheme& scheme) {
  const Model& model = scheme.model;
  if (drift.nodes() != model.nodes()) drift = consumption = model.field();
  terms = scheme.terms;
  hours = scheme.policy.hours;
  earnings = scheme.policy.earnings;
  risky = scheme.policy.risky;
  other_income = scheme.budget.other_income;
  model.each([&](int i, int j) {
    drift(i, j) = scheme.policy.drift(i, j);
    consumption(i, j) = scheme.consumption(i, j);
  });
}

void Behaviour::record(const TwoAssetScheme& scheme) {
  const Model& model = scheme.model;
  terms = scheme.terms;
  const TwoAssetScheme::Choices& made = scheme.choices;
  drift = made.drift;
  illiquid_drift = made.growth;
  consumption = made.consumption;
  deposit = made.deposit;
  adjustment_cost = made.cost;
  hours = made.hours;
  earnings = made.earnings;
  if (!model.parts.other_income) return;
  other_income = model.field();
  model.each([&](int i, int row) {
    other_income(i, row) = scheme.budget.other_income(i, row / model.layers());
  });
}

void Behaviour::record_value(const Model& model, const Field& level) {
  if (model.own_means && model.own_means->reads_value()) log_equivalent = level;
}

Behaviour Behaviour::towards(const Behaviour& other, double share) const {
  Behaviour result = *this;
  for (const auto table : {&Behaviour::drift, &Behaviour::consumption, &Behaviour::risky}) {
    Field& own = result.*table;
    own.each([&](int i, int j) { own(i, j) += share * ((other.*table)(i, j) - own(i, j)); });
  }
  for (const auto number : {&Terms::mortality, &Terms::limit_shift}) {
    result.terms.*number += share * (other.terms.*number - terms.*number);
  }
  return result;
}

MeanList all_means() {
  MeanList means(kMeanCount);
  for (int mean = 0; mean < kMeanCount; ++mean) means[mean] = static_cast<Mean>(mean);
  return means;
}

MeanList all_means(const Model& model) {
  MeanList means = all_means();
  for (int k = 0; model.own_means && k < model.own_means->size(); ++k)
    means.push_back(static_cast<Mean>(kMeanCount + k));
  return means;
}

bool depends_on_choices(const Model& model, Mean mean) {
  if (mean >= kMeanCount) return !model.own_means->choices(mean).empty();
  if (mean == kLabor || mean == kHours || mean == kEarnings)
    return model.parts.hours != Hours::kFixed;
  if (mean == kRisky || mean == kRiskyReturn) return model.parts.risky;
  if (mean == kIlliquidSaving || mean == kDeposit || mean == kAdjustmentCost)
    return model.parts.illiquid;
  return mean == kConsumption || mean == kSaving;
}

Field outcome_table(const Model& model, const Behaviour& behaviour, Mean mean) {
  Field table = model.field();
  with_outcome(model, behaviour, mean, [&](const auto& outcome) {
    model.each([&](int i, int j) { table(i, j) = outcome(i, j); });
  });
  return table;
}

Means average(const Model& model, const Behaviour& behaviour, const Field& mass,
              const MeanList& wanted) {
  Means means{};
  for (const Mean mean : wanted) {
    const int first = mean == kTopMass && !model.parts.illiquid ? model.nodes() - 1 : 0;
    const int end = model.nodes();
    if (mean == kConstrained) {
      means[mean] = mass_at_limit(model, mass);
      continue;
    }
    with_outcome(model, behaviour, mean, [&](const auto& outcome) {
      // Two sums let the additions overlap.
      double even = 0.0, odd = 0.0;
      for (int j = 0; j < mass.rows(); ++j) {
        int i = first;
        for (; i + 1 < end; i += 2) {
          even += mass(i, j) * outcome(i, j);
          odd += mass(i + 1, j) * outcome(i + 1, j);
        }
        if (i < end) even += mass(i, j) * outcome(i, j);
      }
      means[mean] = even + odd;
    });
  }
  return means;
}

}  // namespace hact
