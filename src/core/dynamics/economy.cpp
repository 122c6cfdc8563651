#include "core/dynamics/economy.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/dynamics/state_parts.h"

namespace hact {
namespace {

// Typical errors of households' responses on default grids: at second order with one asset, and
// otherwise.
constexpr double kFineGridError = 0.002, kRoughGridError = 0.02;

TermsByType terms_of(const Population& steady) {
  TermsByType terms;
  for (int type = 0; type < steady.size(); ++type)
    terms.push_back(static_cast<const AgelessGroup&>(steady[type]).behaviour.terms);
  return terms;
}

// Most terms are the faced inputs themselves, but income follows from its parameters in R.
std::vector<TermsChange> term_changes(const Equations& equations, const Scales& scales,
                                      const TermsByType& terms) {
  constexpr double kStep = 1e-5;
  const std::size_t count = equations.faced_inputs.size();
  Table values = equations.faced.evaluate(Equations::at_rest(equations.centre), 1);
  for (std::size_t j = 0; j < count; ++j) {
    values[j].resize(2 * count, values[j][0]);
    values[j][2 * j] += kStep * scales.of_faced[j];
    values[j][2 * j + 1] -= kStep * scales.of_faced[j];
  }
  DatedTerms moved(2 * count, terms);
  if (count > 0) equations.face(values, moved);
  std::vector<TermsChange> changes;
  for (std::size_t j = 0; j < count; ++j) {
    const double step = values[j][2 * j] - values[j][2 * j + 1];
    changes.push_back(change_between(moved[2 * j], moved[2 * j + 1], 1.0 / step));
  }
  return changes;
}

void require_derivatives(const LocalMarket& local) {
  for (int row = 0; row < local.equations.size(); ++row) {
    if (!std::isfinite(largest_size(local.system[row])))
      throw Failure("no_derivative", {{"equation", local.equations.rows[row] + 1}});
  }
}

}  // namespace

MeanList DynamicMarket::reads() const {
  MeanList means = equations.reads;
  for (std::size_t s = 0; s < kStocks.size(); ++s) {
    const auto& [stock, saving] = kStocks[s];
    bool is_needed = false;
    for (const Revaluation& weights : structure.mean_by_saving)
      is_needed = is_needed || (weights[s] != 0.0 && !structure.constraints.empty());
    for (const WalrasMode& mode : structure.modes)
      is_needed = is_needed || mode.wealth[equations.variable_for(stock)] != 0.0;
    if (is_needed) means = joined(means, {stock, saving});
  }
  return means;
}

Economy::Economy(Population steady, const MarketForm& form, const MarketValues& values,
                 const std::vector<bool>& moves, const Poll& poll, const DynamicMarket* start)
    : households(std::move(steady)),
      terms(terms_of(households)),
      poll_(poll),
      means_(households.means(all_means(households[0].model()))),
      is_exact_(!is_large(households)) {
  market = compile(form, values, moves, start);
  changes = term_changes(market->equations, market->scales, terms);
  if (market->equations.size() > 0)
    structure_ = MeanStructure(households, market->equations.reads, changes, poll);
  analyse(*market);
  if (start == nullptr) return;
  // What can jump is a matter of time 0, and only Walras's law one of where the path ends.
  std::vector<WalrasMode> modes = std::move(market->structure.modes);
  market->structure = start->structure;
  market->structure.modes = std::move(modes);
}

DynamicMarket Economy::compile(const MarketForm& form, MarketValues values,
                               const std::vector<bool>& moves, const DynamicMarket* start) const {
  values.means = means_;
  Equations equations =
      start != nullptr ? Equations(form, values, start->values, moves, start->equations.state_parts)
                       : Equations(form, values, values, moves);
  Scales scales(equations, equations.centre, rate_unit(terms));
  if (auto parts =
          start != nullptr ? std::vector<StatePart>() : find_state_parts(equations, scales);
      !parts.empty()) {
    equations = Equations(form, values, values, moves, std::move(parts));
    scales = Scales(equations, equations.centre, rate_unit(terms));
  }
  scales.define(equations, equations.centre);
  return {form, values, moves, std::move(equations), std::move(scales), {}};
}

void Economy::analyse(DynamicMarket& compiled) const {
  const LocalMarket local(compiled.equations, compiled.scales, structure_);
  require_derivatives(local);
  compiled.structure = Structure(local);
}

DynamicMarket Economy::with_numbers(const MarketForm& form, MarketValues values) const {
  DynamicMarket other = compile(form, std::move(values), market->moves, nullptr);
  analyse(other);
  return other;
}

Determinacy Economy::determinacy(const DynamicMarket& of, double bond_frequency) const {
  if (of.equations.size() == 0) return {};
  if (of.structure.breaks_walras) return {-1};
  MeanList means;
  for (const Mean mean : of.reads()) {
    if (mean != kSaving && mean != kIlliquidSaving) means.push_back(mean);
  }
  // Inputs that no unknown moves play no part.
  std::vector<TermsChange> moved = changes;
  for (std::size_t j = 0; j < moved.size(); ++j) {
    const std::vector<int> inputs = of.equations.faced.inputs_of(static_cast<int>(j));
    const auto is_given = [&](int x) { return of.equations.roles[variable_of(x)] == Role::kGiven; };
    if (!std::all_of(inputs.begin(), inputs.end(), is_given)) continue;
    for (Series& change : moved[j]) change.assign(change.size(), 0.0);
  }
  if (!frequencies_ || means != frequency_means_) {
    frequencies_ =
        std::make_unique<FrequencyResponse>(households, means, rate_unit(terms), is_exact_, poll_);
    frequency_means_ = means;
  }
  const Types types = households.types();
  const bool is_rough = std::any_of(types.begin(), types.end(), [](const Model& model) {
    return model.order == 1 || model.parts.illiquid;
  });
  const Transfer transfer = [&](Growth growth) -> const ComplexRows& {
    return frequencies_->at(moved, growth);
  };
  const Determinacy found =
      count_bounded_paths({of.equations, of.scales, structure_}, of.structure, means, transfer,
                          {of.structure.clears_bonds ? bond_frequency : INFINITY,
                           is_rough ? kRoughGridError : kFineGridError});
  const bool is_plain = found.winding_number == 0 && !found.is_marginal && !found.has_fast_cycle;
  return is_plain || !sharpen() ? found : determinacy(of, bond_frequency);
}

Resolution Economy::resolution() const {
  return is_exact_ ? exact_resolution(households) : usual_resolution(households);
}

bool Economy::sharpen() const {
  if (std::exchange(is_exact_, true)) return false;
  frequencies_.reset();
  return true;
}

std::vector<Economy::Effect> Economy::effects(const DynamicMarket& of) const {
  const Equations& equations = of.equations;
  const Jacobian faced = Equations::jacobian(equations.faced, Equations::at_rest(equations.centre));
  std::vector<Effect> found;
  for (const int variable : equations.unknowns) {
    Series slopes;
    for (std::size_t j = 0; j < changes.size(); ++j) slopes.push_back(faced[j][level_of(variable)]);
    const auto factor = [&](int stock) {
      return faced[equations.factor_of(stock)][level_of(variable)];
    };
    found.push_back({slopes, combination(changes, slopes, terms), {factor(0), factor(1)}});
  }
  return found;
}

}  // namespace hact
