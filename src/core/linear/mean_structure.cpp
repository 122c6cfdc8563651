#include "core/linear/mean_structure.h"

#include <algorithm>
#include <random>

#include "core/math/null_space.h"

namespace hact {
namespace {

// Identities between means hold but for the noise of differences, which is far below this share.
constexpr double kIdentity = 1e-7;

struct Pivot {
  Mean mean;
  SumRow change;
};

SumRow as_sums(const Means& means) { return {means.begin(), means.end()}; }

Means cleaned(const SumRow& sums) {
  Means means{};
  for (int mean = 0; mean < kMeanPlaces; ++mean)
    means[mean] = sums[mean].vanishes(kIdentity) ? 0.0 : sums[mean].net;
  return means;
}

void reduce_by(const std::vector<Pivot>& pivots, SumRow& change) {
  for (const Pivot& pivot : pivots) add_row(change, -cleaned(change)[pivot.mean], pivot.change);
}

// Gauss-Jordan elimination of random trials, until one adds no direction to those that are `known`
// or found. Each new direction belongs to the first of `order` that it moves.
template <class Trial>
std::vector<Pivot> span(const Trial& trial, const std::vector<Pivot>& known,
                        const MeanList& order) {
  for (std::vector<Pivot> found;;) {
    SumRow change = trial();
    reduce_by(known, change);
    reduce_by(found, change);
    const Means left = cleaned(change);
    const auto mean =
        std::find_if(order.begin(), order.end(), [&](Mean m) { return left[m] != 0.0; });
    if (mean == order.end()) return found;
    Pivot pivot{*mean, SumRow(kMeanPlaces)};
    add_row(pivot.change, 1.0 / left[*mean], as_sums(left));
    for (Pivot& other : found) reduce_by({pivot}, other.change);
    found.push_back(pivot);
  }
}

// The changes of the means that random changes of the value, and of the mass, cause.
class Trials {
 public:
  Trials(const Population& steady, const MeanList& means, const Poll& poll) : means_(means) {
    for (int type = 0; type < steady.size(); ++type) {
      types.push_back(
          Linearised::around(static_cast<const AgelessGroup&>(steady[type]), means, poll));
      weights_.push_back(types.back()->expectation_weights());
      Table& tables = outcomes_.emplace_back();
      for (const Mean mean : means) tables.push_back(types.back()->outcome(mean));
    }
  }

  SumRow of_value() {
    SumRow sums(kMeanPlaces);
    for (const auto& type : types) {
      Series change = noise(type->size()), flow(type->size());
      add_row(sums, type->model().share,
              as_sums(type->respond_to_value(change.data(), flow.data())));
    }
    return sums;
  }

  // Mass moves within each income state, whose total no market can change.
  SumRow of_mass() {
    SumRow sums(kMeanPlaces);
    for (std::size_t type = 0; type < types.size(); ++type) {
      const Model& model = types[type]->model();
      const Series &weights = weights_[type], draws = noise(types[type]->size());
      const int block = model.nodes() * model.layers();
      for (int first = 0; first < types[type]->size(); first += block) {
        double total = 0.0, centre = 0.0;
        for (int k = first; k < first + block; ++k)
          total += weights[k], centre += weights[k] * draws[k];
        for (std::size_t m = 0; m < means_.size(); ++m) {
          Sum sum;
          for (int k = first; k < first + block; ++k)
            sum.add(weights[k] * (draws[k] - centre / total), outcomes_[type][m][k]);
          sums[means_[m]].add(model.share, sum);
        }
      }
    }
    return sums;
  }

  std::vector<std::unique_ptr<Linearised>> types;

 private:
  Series noise(int count) {
    Series draws(count);
    for (double& draw : draws) draw = static_cast<double>(random_()) / std::minstd_rand::max();
    return draws;
  }

  const MeanList& means_;
  std::vector<Series> weights_;
  std::vector<Table> outcomes_;
  std::minstd_rand random_;
};

}  // namespace

MeanStructure::MeanStructure(const Population& steady, const MeanList& reads,
                             const std::vector<TermsChange>& changes, const Poll& poll) {
  // In the order in which they lend their name to a direction.
  MeanList means{kAssets, kConsumption};
  const auto track = [&](const MeanList& more) { means = joined(means, more); };
  const Types models = steady.types();
  if (has_illiquid(models)) track({kIlliquid, kDeposit, kAdjustmentCost});
  for (const Model& model : models) {
    if (model.parts.hours != Hours::kFixed) track({kLabor, kEarnings});
    if (model.parts.risky) track({kRiskyReturn});
  }
  track(reads);
  track({kSaving, kIlliquidSaving});

  Trials trials(steady, means, poll);
  const std::vector<Pivot> by_value = span([&] { return trials.of_value(); }, {}, means);
  const std::vector<Pivot> by_mass = span([&] { return trials.of_mass(); }, by_value, means);
  for (const Pivot& pivot : by_value) choices.push_back({pivot.mean, cleaned(pivot.change)});
  for (const Pivot& pivot : by_mass) stocks.push_back({pivot.mean, cleaned(pivot.change)});

  const auto pooled = [&](const auto& news_of) {
    SumRow sums(kMeanPlaces);
    for (std::size_t type = 0; type < trials.types.size(); ++type)
      add_row(sums, models[type].share, as_sums(news_of(type)));
    reduce_by(by_value, sums);
    return sums;
  };
  for (const TermsChange& change : changes) {
    SumRow sums = pooled([&](std::size_t type) {
      return norm(change[type]) == 0.0 ? Means{} : trials.types[type]->news(change[type]).means;
    });
    // A moving limit carries the nodes along, but not households' wealth.
    for (const Pivot& pivot : by_mass) {
      if (pivot.mean == kAssets) reduce_by({pivot}, sums);
    }
    by_term.push_back(cleaned(sums));
  }
  for (std::size_t stock = 0; stock < kStocks.size(); ++stock) {
    by_revaluation[stock] = cleaned(
        pooled([&](std::size_t type) { return trials.types[type]->revaluation(stock).means; }));
  }
}

}  // namespace hact
