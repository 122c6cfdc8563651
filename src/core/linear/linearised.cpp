#include "core/linear/linearised.h"

#include <algorithm>
#include <cmath>

#include "core/distribution/revaluation.h"
#include "core/linear/linearised_one_asset.h"
#include "core/linear/linearised_two_assets.h"

namespace hact {

std::unique_ptr<Linearised> Linearised::around(const AgelessGroup& steady, const MeanList& outputs,
                                               const Poll& poll, double tolerance) {
  if (steady.model().parts.illiquid)
    return std::make_unique<LinearisedTwoAssets>(static_cast<const TwoAssets&>(steady), outputs,
                                                 poll, tolerance);
  return std::make_unique<LinearisedOneAsset>(static_cast<const Dynasties&>(steady), outputs);
}

Series Linearised::term_scales() const {
  Series scales = flatten(terms());
  const double income = income_scale(model(), terms());
  // A number that a market sets to zero, such as inflation, is off by the search's tolerance.
  constexpr double kNearZero = 1e-8;
  for (double& scale : scales)
    scale = std::abs(scale) < kNearZero ? terms().discount() : std::abs(scale);
  for (const auto rate : {&Terms::r, &Terms::premium, &Terms::borrowing_premium}) {
    scales[place_of(rate)] = std::max(scales[place_of(rate)], terms().discount());
  }
  for (const auto tax : {&Terms::labor_tax, &Terms::capital_tax, &Terms::progressivity,
                         &Terms::contribution, &Terms::linear})
    scales[place_of(tax)] = 1.0;
  for (const auto money : {&Terms::transfer, &Terms::limit_shift, &Terms::limit_speed})
    scales[place_of(money)] = income;
  return scales;
}

void Linearised::linearise_own_means() {
  for (const Mean output : outputs_) {
    if (output < kMeanCount) continue;
    const Field table = outcome_table(model(), behaviour_, output);
    Sum& level = own_levels_[output];
    table.each([&](int i, int j) { level.add(mass_(i, j), table(i, j)); });
    auto& derivatives = own_derivatives_[output];
    for (const OwnMeans::Choice choice : model().own_means->choices(output)) {
      if ((behaviour_.*choice).nodes() == 0) continue;
      // All nodes move together, so that a threshold between two of them moves too.
      Behaviour high = behaviour_, low = behaviour_;
      model().each([&](int i, int j) {
        // Saving and deposits pass through zero, which a relative step would never move. Where
        // they are exactly zero, a limit holds them there.
        const double own = std::abs((behaviour_.*choice)(i, j));
        const bool has_sign = choice == &Behaviour::drift || choice == &Behaviour::deposit;
        const double size = choice == &Behaviour::log_equivalent ? 1.0
                            : has_sign && own > 0.0              ? behaviour_.consumption(i, j)
                                                                 : own;
        (high.*choice)(i, j) += kStep * size;
        (low.*choice)(i, j) -= kStep * size;
      });
      Field slope = outcome_table(model(), high, output);
      const Field below = outcome_table(model(), low, output);
      model().each([&](int i, int j) {
        const double step = (high.*choice)(i, j) - (low.*choice)(i, j);
        slope(i, j) = step == 0.0 ? 0.0 : (slope(i, j) - below(i, j)) / step;
      });
      derivatives.emplace_back(choice, std::move(slope));
    }
  }
}

Field Linearised::choice_table(const Behaviour& behaviour, Mean output) const {
  if (output < kMeanCount) return outcome_table(model(), behaviour, output);
  Field table = model().field();
  for (const auto& derivative : own_derivatives_.at(output)) {
    const Field& choice = behaviour.*derivative.first;
    model().each([&](int i, int j) { table(i, j) += derivative.second(i, j) * choice(i, j); });
  }
  return table;
}

// A comparison in one of the user's own means can have a mass point exactly on its threshold.
void Linearised::require_smooth(const Means& beside) const {
  for (const auto& [output, level] : own_levels_) {
    if (std::abs(beside[output] - level.net) > kStep * std::max(level.gross, 1.0))
      throw Failure("mean_jumps", {{"mean", output - kMeanCount + 1}});
  }
}

News Linearised::news(const Series& change_of_terms) {
  const Series base = flatten(terms()), scales = term_scales();
  double size = 0.0;
  for (std::size_t k = 0; k < base.size(); ++k)
    size = std::max(size, std::abs(change_of_terms[k]) / scales[k]);
  const double step = 0.1 * kStep / size;

  Field source = model().field(), flow = source, net = source;
  News result;
  Behaviour behaviour;
  Means both_sides{};
  for (const double sign : {1.0, -1.0}) {
    Series numbers = base;
    for (std::size_t k = 0; k < base.size(); ++k) numbers[k] += sign * step * change_of_terms[k];
    net.fill(0.0);
    const Field& residual = face(unflatten(numbers, terms()), behaviour, net);
    const double weight = 0.5 * sign / step;
    model().each([&](int i, int j) {
      source(i, j) += weight * residual(i, j);
      flow(i, j) += weight * net(i, j);
    });
    const Means means = average(model(), behaviour, mass_, outputs_);
    add_means(result.means, weight, means);
    add_means(both_sides, 0.5, means);
  }
  require_smooth(both_sides);
  result.value_source = flat(source);
  result.flow = flat(flow);
  return result;
}

News Linearised::revaluation(std::size_t stock) const {
  if (stock > 0 && !model().parts.illiquid) return {{}, Series(size()), {}};
  // Small beside the narrowest cell, relative to its wealth.
  const Nodes& wealth = stock == 0 ? model().wealth : model().illiquid;
  double step = kStep;
  for (int i = 0; i + 1 < static_cast<int>(wealth.size()); ++i) {
    step = std::min(step, 1e-2 * (wealth[i + 1] - wealth[i]) / (std::abs(wealth[i]) + 1e-300));
  }
  Revaluation less{1.0, 1.0}, more = less;
  less[stock] -= step;
  more[stock] += step;
  const Field low = revalued(model(), mass_, less);
  Field change = revalued(model(), mass_, more);
  News result;
  add_means(result.means, 0.5 / step, average(model(), behaviour_, change, outputs_));
  add_means(result.means, -0.5 / step, average(model(), behaviour_, low, outputs_));
  change.each([&](int i, int j) { change(i, j) = 0.5 * (change(i, j) - low(i, j)) / step; });
  result.flow = flat(change);
  return result;
}

Series Linearised::outcome(Mean output) const {
  Series table = flat(outcome_table(model(), behaviour_, output));
  const auto [lowest, highest] = std::minmax_element(table.begin(), table.end());
  const double mean =
      *lowest == *highest ? *lowest : average(model(), behaviour_, mass_, {output})[output];
  for (double& entry : table) entry -= mean;
  return table;
}

// In a Pareto tail, a small mass holds much wealth.
Series Linearised::weights(double power_of_wealth) const {
  Field table = model().field();
  const double scale = income_scale(model(), terms()) / terms().discount();
  model().each([&](int i, int j) {
    const double illiquid = model().parts.illiquid ? model().illiquid[j % model().layers()] : 0.0;
    const double size = 1.0 + (model().wealth[i] - model().wealth.front() + illiquid) / scale;
    const double floor = 1e-9 / (size * size);
    table(i, j) = (std::abs(mass_(i, j)) + floor) * (power_of_wealth > 0.0 ? size : 1.0 / size);
  });
  return flat(table);
}

Series Linearised::flat(const Field& field) const {
  Series numbers;
  numbers.reserve(size() + kMaxLanes);
  for (int j = 0; j < field.rows(); ++j)
    numbers.insert(numbers.end(), field.row(j), field.row(j) + field.nodes());
  return numbers;
}

void Linearised::unpack(const double* x, Field& field) {
  for (int row = 0; row < field.rows(); ++row, x += field.nodes())
    std::copy_n(x, field.nodes(), field.row(row));
}

void Linearised::pack(const Field& field, double* x) {
  for (int row = 0; row < field.rows(); ++row) x = std::copy_n(field.row(row), field.nodes(), x);
}

}  // namespace hact
