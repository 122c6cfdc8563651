#include "core/distribution/population.h"

#include <algorithm>

#include "core/distribution/cohorts.h"
#include "core/distribution/dynasties.h"
#include "core/distribution/two_assets.h"

namespace hact {
namespace {

// Of lifetime income: keeps the scale positive if nobody saves
constexpr double kLeastAssetScale = 1e-3;

}  // namespace

Population::Population(const Types& types) {
  for (const Model& model : types) {
    if (model.parts.life) {
      groups_.push_back(std::make_unique<Cohorts>(model));
    } else if (model.parts.illiquid) {
      groups_.push_back(std::make_unique<TwoAssets>(model));
    } else {
      groups_.push_back(std::make_unique<Dynasties>(model));
    }
  }
}

Types Population::types() const {
  Types models;
  for (const auto& group : groups_) models.push_back(group->model());
  return models;
}

void Population::solve(const TermsByType& terms, const Control& control, double stride) {
  scale_at_no_assets_ = 0.0;
  for (int type = 0; type < size(); ++type) {
    groups_[type]->solve(terms[type], control, stride);
    const Model& model = groups_[type]->model();
    const double lifetime_income = income_scale(model, terms[type]) / terms[type].discount();
    const double limit = model.wealth.front() + terms[type].limit_shift;
    scale_at_no_assets_ += model.share * (kLeastAssetScale * lifetime_income - limit);
  }
}

Means Population::means(const MeanList& wanted) const {
  Means sum{};
  for (const auto& group : groups_) add_means(sum, group->model().share, group->means(wanted));
  return sum;
}

void Population::verify(double tolerance) const {
  for (const auto& group : groups_) group->verify(tolerance);
}

void Population::start_from(const Population& other) {
  for (int type = 0; type < size(); ++type) groups_[type]->start_from(other[type]);
}

double Population::asset_scale(const Means& means) const {
  return means[kAssets] + means[kIlliquid] + scale_at_no_assets_;
}

double rate_unit(const TermsByType& terms) {
  double lowest = terms.front().discount();
  for (const Terms& one : terms) lowest = std::min(lowest, one.discount());
  return lowest;
}

bool has_illiquid(const Types& types) {
  return std::any_of(types.begin(), types.end(), [](const Model& x) { return x.parts.illiquid; });
}

bool has_life_cycle(const Types& types) {
  return std::any_of(types.begin(), types.end(),
                     [](const Model& x) { return x.parts.life != nullptr; });
}

TermsByType own_terms(const Types& types) {
  TermsByType terms;
  for (const Model& model : types) terms.push_back(model.own);
  return terms;
}

}  // namespace hact
