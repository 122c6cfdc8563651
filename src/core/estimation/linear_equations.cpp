#include "core/estimation/linear_equations.h"

#include <utility>

namespace hact {

LinearEquations::LinearEquations(const MarketOutline& outline, MarketDerivatives derivatives)
    : outline_(outline), derivatives_(std::move(derivatives)) {
  units = outline.units;
  reads = outline.reads;
  is_state = outline.is_state;
  for (int variable = 0; variable < static_cast<int>(derivatives_.residuals.size()); ++variable) {
    for (int equation = 0; equation < size(); ++equation) {
      const double slope = derivatives_.residuals[variable][equation];
      if (slope != 0.0) entries_.push_back({equation, variable, slope});
    }
  }
}

DatedTerms LinearEquations::terms(const Series& levels) const {
  DatedTerms result(levels.size() / size(), outline_.terms);
  for (std::size_t k = 0; k < result.size(); ++k) {
    for (std::size_t type = 0; type < outline_.terms.size(); ++type) {
      Series numbers = flatten(outline_.terms[type]);
      for (int u = 0; u < size(); ++u) {
        const Series& change = outline_.changes[u][type];
        for (std::size_t n = 0; n < numbers.size(); ++n)
          numbers[n] += levels[k * size() + u] * change[n];
      }
      result[k][type] = unflatten(numbers, outline_.terms[type]);
    }
  }
  return result;
}

Series LinearEquations::residuals(const Situation& at) const {
  const std::size_t count = size();
  Series result(at.levels.size());
  const auto add = [&](const Entry& entry, std::size_t dates, const auto& variable) {
    for (std::size_t k = 0; k < dates; ++k)
      result[k * count + entry.equation] += entry.slope * variable(k);
  };
  const std::size_t dates = at.households.size();
  for (const Entry& entry : entries_) {
    const std::size_t place = entry.variable;
    if (place < count) {
      add(entry, dates, [&](std::size_t k) { return at.levels[k * count + place]; });
    } else if (place < 2 * count) {
      add(entry, dates, [&](std::size_t k) { return at.derivatives[k * count + place - count]; });
    } else if (place < 2 * count + reads.size()) {
      const Mean mean = reads[place - 2 * count];
      add(entry, dates, [&](std::size_t k) { return at.households[k][mean]; });
    } else if (place == 2 * count + reads.size() + shock) {
      add(entry, shock_path.size(), [&](std::size_t k) { return shock_path[k]; });
    }
  }
  return result;
}

Revaluation LinearEquations::revaluation(const Point& levels) const {
  Revaluation factors{1.0, 1.0};
  for (int u = 0; u < size(); ++u) {
    for (std::size_t stock = 0; stock < factors.size(); ++stock)
      factors[stock] += levels[u] * derivatives_.revaluation[u][stock];
  }
  return factors;
}

}  // namespace hact
