#include "core/distribution/own_means.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hact {
namespace {

// An age stands for a span of ages, which an expression in `age` samples at so many points.
constexpr int kAgeSamples = 8;

// Two sides that differ by this share differ only by rounding.
constexpr double kTie = 1e-12;

// A node stands for the cell around it, so a comparison gives the share of that cell where it
// holds. A share of households then moves smoothly with a threshold or a policy. The ends of a grid
// are mass points, and so may be a node where the two sides are equal.
void share_of_cells(const Model& model, const Series& left, const Series& right, bool at_tie,
                    Series& holds) {
  const int nodes = model.nodes(), layers = model.layers();
  for (int point = 0; point < static_cast<int>(holds.size()); ++point) {
    const double margin = right[point] - left[point];
    if (std::abs(margin) <= kTie * std::abs(right[point])) {
      holds[point] = at_tie ? 1.0 : 0.0;
      continue;
    }
    double lowest = margin, highest = margin;
    const auto reach = [&](int place, int count, int stride) {
      if (place == 0 || place + 1 == count) return;
      const double down = 0.5 * (right[point - stride] - left[point - stride] - margin);
      const double up = 0.5 * (right[point + stride] - left[point + stride] - margin);
      lowest += std::min({down, up, 0.0});
      highest += std::max({down, up, 0.0});
    };
    reach(point % nodes, nodes, 1);
    reach(point / nodes % layers, layers, nodes);
    if (lowest < 0.0 && highest > 0.0 && std::isfinite(highest - lowest))
      holds[point] = highest / (highest - lowest);
  }
}

// The ages that a cohort's age stands for; see LifeCycle::width().
Series ages_around(const Model& model, double age) {
  if (!model.parts.life) return {NAN};
  const LifeCycle& life = *model.parts.life;
  int k = 0;
  while (k + 1 < life.size() && life.grid.time(k) < age) ++k;
  const double first = age - (life.starts(k) ? 0.0 : 0.5 * life.grid.step(k - 1));
  Series ages(kAgeSamples);
  for (int sample = 0; sample < kAgeSamples; ++sample)
    ages[sample] = first + (sample + 0.5) / kAgeSamples * life.width(k);
  return ages;
}

}  // namespace

OwnMeans::OwnMeans(std::vector<Program> expressions, int type)
    : expressions_(std::move(expressions)), type_(type) {
  for (const Program& expression : expressions_) {
    for (const int input : expression.inputs())
      reads_value_ = reads_value_ || input == kValue || input == kEquivalent;
  }
}

std::vector<OwnMeans::Choice> OwnMeans::choices(Mean mean) const {
  static const std::pair<Column, Choice> kSources[] = {{kIncome, &Behaviour::earnings},
                                                       {kValue, &Behaviour::log_equivalent},
                                                       {kEquivalent, &Behaviour::log_equivalent},
                                                       {kOwnConsumption, &Behaviour::consumption},
                                                       {kOwnSaving, &Behaviour::drift},
                                                       {kOwnSaving, &Behaviour::risky},
                                                       {kOwnRisky, &Behaviour::risky},
                                                       {kOwnHours, &Behaviour::hours},
                                                       {kOwnDeposit, &Behaviour::deposit},
                                                       {kOwnCost, &Behaviour::adjustment_cost}};
  const std::vector<int> inputs = expressions_[mean - kMeanCount].inputs();
  std::vector<Choice> found;
  for (const auto& [place, choice] : kSources) {
    if (std::count(inputs.begin(), inputs.end(), place) >
        std::count(found.begin(), found.end(), choice))
      found.push_back(choice);
  }
  return found;
}

// As households() reports it.
Series OwnMeans::column(const Model& model, const Behaviour& behaviour, int place) const {
  const Terms& terms = behaviour.terms;
  const auto filled = [&](const auto& entry) {
    Series values;
    values.reserve(std::size_t{1} * model.nodes() * model.rows());
    model.each([&](int i, int row) { values.push_back(entry(i, row)); });
    return values;
  };
  const auto outcome = [&](Mean mean) { return filled(outcome_table(model, behaviour, mean)); };
  const double power = model.preferences.risk_power();
  switch (place) {
    case kWealth:
      return outcome(kAssets);
    case kIlliquidWealth:
      return outcome(kIlliquid);
    case kLevel:
      return filled([&](int, int row) {
        return terms.income->levels[row / model.layers()] * (terms.retired ? 1.0 : terms.profile);
      });
    case kState:
      return filled([&](int, int row) { return row / model.layers() + 1; });
    case kType:
      return filled([&](int, int) { return type_; });
    case kAge:
      return filled([&](int, int) { return terms.age; });
    case kIncome:
      return filled([&, earnings = outcome_table(model, behaviour, kEarnings)](int i, int row) {
        return earnings(i, row) + terms.transfer;
      });
    case kValue:
      return filled([&](int i, int row) {
        const double level = behaviour.log_equivalent(i, row);
        return power == 0.0 ? level : std::exp(power * level) / power;
      });
    case kEquivalent:
      return filled([&](int i, int row) { return std::exp(behaviour.log_equivalent(i, row)); });
    case kOwnConsumption:
      return outcome(kConsumption);
    case kOwnSaving:
      return filled([&](int i, int row) {
        const double gain = model.parts.risky ? terms.net_premium() * behaviour.risky(i, row) : 0.0;
        return behaviour.drift(i, row) + terms.limit_speed + gain;
      });
    case kOwnHours:
      return outcome(kHours);
    case kOwnOtherIncome:
      return outcome(kOtherIncome);
    case kOwnRisky:
      return outcome(kRisky);
    case kOwnDeposit:
      return outcome(kDeposit);
    case kOwnCost:
      return outcome(kAdjustmentCost);
    default:
      return filled([&](int, int) { return terms.arguments[place - kColumnCount]; });
  }
}

Field OwnMeans::table(const Model& model, const Behaviour& behaviour, Mean mean) const {
  const Program& expression = expressions_[mean - kMeanCount];
  Table inputs(kColumnCount + behaviour.terms.arguments.size());
  for (const int place : expression.inputs()) inputs[place] = column(model, behaviour, place);
  const Series ages = inputs[kAge].empty() ? Series(1) : ages_around(model, behaviour.terms.age);
  const auto by_cell = [&](const Series& left, const Series& right, bool at_tie, Series& holds) {
    share_of_cells(model, left, right, at_tie, holds);
  };
  Field result = model.field();
  for (const double age : ages) {
    std::fill(inputs[kAge].begin(), inputs[kAge].end(), age);
    const Table values = expression.evaluate(inputs, model.nodes() * model.rows(), by_cell);
    const double* next = values[0].data();
    const double weight = 1.0 / static_cast<double>(ages.size());
    model.each([&](int i, int row) { result(i, row) += weight * *next++; });
  }
  return result;
}

}  // namespace hact
