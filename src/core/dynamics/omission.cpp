#include "core/dynamics/omission.h"

#include <algorithm>
#include <cmath>

#include "core/distribution/own_means.h"
#include "core/dynamics/audit.h"

namespace hact {
namespace {

// A parameter's path is left out if it changes an equation by this share of the moves of its terms,
// and by this many times its effect to first order.
constexpr double kLargeOmission = 0.01, kOmissionRatio = 10.0;

// Where households' formulas are evaluated, as shares of the way to an input's furthest move.
constexpr double kNudge = 1e-3;
constexpr std::array kShares{-kNudge, kNudge, 1.0 - kNudge, 1.0};

// One of households' formulas under other terms, with their choices and mass as they are. It gives
// numbers whose changes count by their sizes.
using Formula = std::function<Series(const TermsByType&)>;

const AgelessGroup& group_of(const Economy& economy, int type) {
  return static_cast<const AgelessGroup&>(economy.households[type]);
}

Series weighted_other_income(const Economy& economy, const TermsByType& terms) {
  Series flows;
  for (int type = 0; type < economy.households.size(); ++type) {
    const Model& model = economy.households[type].model();
    if (!model.parts.other_income) continue;
    Field income(model.nodes(), model.states());
    model.parts.other_income(terms[type], model.wealth, income);
    const Field& mass = group_of(economy, type).mass;
    model.each([&](int i, int row) {
      flows.push_back(model.share * mass(i, row) * income(i, row / model.layers()));
    });
  }
  return flows;
}

Series own_mean(const Economy& economy, Mean mean, const TermsByType& terms) {
  double sum = 0.0;
  for (int type = 0; type < economy.households.size(); ++type) {
    const AgelessGroup& group = group_of(economy, type);
    Behaviour behaviour = group.behaviour;
    behaviour.terms.arguments = terms[type].arguments;
    sum += group.model().share * average(group.model(), behaviour, group.mass, {mean})[mean];
  }
  return {sum};
}

// `terms` are at kShares. What a line leaves out must exceed `negligible`.
bool bends_sharply(const Formula& formula, const DatedTerms& terms, double negligible) {
  Table at;
  for (const TermsByType& one : terms) at.push_back(formula(one));
  double first = 0.0, last = 0.0, omitted = 0.0, size = 0.0;
  for (std::size_t k = 0; k < at[0].size(); ++k) {
    const double slope = 0.5 * (at[1][k] - at[0][k]) / kNudge;
    first += std::abs(slope);
    last += std::abs(at[3][k] - at[2][k]) / kNudge;
    omitted += std::abs(at[3][k] - 0.5 * (at[0][k] + at[1][k]) - slope);
    size += std::abs(at[0][k]);
  }
  return omitted > negligible + kSteadyZero * size &&
         (slopes_differ(first, last) || omitted > kSharpBend * first);
}

// In other income, or inside a mean. Each input that households face goes to its extremes alone.
std::optional<Omission> find_household_kink(const Economy& economy, const Table& levels,
                                            int dates) {
  const Equations& equations = economy.market->equations;
  const Types types = economy.households.types();
  const bool has_formula = std::any_of(types.begin(), types.end(),
                                       [](const Model& x) { return bool{x.parts.other_income}; });
  if (!has_formula && types[0].own_means == nullptr) return std::nullopt;
  const Table steady = equations.faced.evaluate(Equations::at_rest(equations.centre), 1);
  const Table faced = equations.faced.evaluate(levels, dates);
  const double consumption = equations.centre[equations.variable_for(kConsumption)];
  for (std::size_t j = 0; j < equations.faced_inputs.size(); ++j) {
    const auto [low, high] = std::minmax_element(faced[j].begin(), faced[j].end());
    for (const auto extreme : {low, high}) {
      const double move = *extreme - steady[j][0];
      if (std::abs(move) <= kLargeOmission * (*high - *low)) continue;
      Table values = steady;
      for (Series& value : values) value.resize(kShares.size(), value[0]);
      for (std::size_t k = 0; k < kShares.size(); ++k) values[j][k] += kShares[k] * move;
      DatedTerms terms(kShares.size(), economy.terms);
      equations.face(values, terms);
      const int date = static_cast<int>(extreme - faced[j].begin());
      const double share = std::abs(move) / economy.market->scales.of_faced[j];
      if (bends_sharply([&](const TermsByType& x) { return weighted_other_income(economy, x); },
                        terms, kLargeOmission * kLargeOmission * share * consumption))
        return Omission{-1, date, -1};
      if (terms[0][0].arguments == terms[3][0].arguments) continue;
      for (int row = 0; row < equations.written.size(); ++row) {
        for (const int input : equations.written.inputs_of(row)) {
          const auto mean = static_cast<Mean>(variable_of(input) - equations.variable_for(kAssets));
          if (equations.roles[variable_of(input)] == Role::kMean && mean >= kMeanCount &&
              bends_sharply([&](const TermsByType& x) { return own_mean(economy, mean, x); }, terms,
                            0.0))
            return Omission{row, date, -1};
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Omission> find_omission(const Economy& economy, const Table& deviations,
                                      double size) {
  const Equations& equations = economy.market->equations;
  const Table origin = Equations::at_rest(equations.centre);
  Table levels = deviations;
  int dates = 0;
  for (std::size_t input = 0; input < levels.size(); ++input) {
    for (double& level : levels[input]) level = origin[input][0] + size * level;
    dates = std::max(dates, static_cast<int>(levels[input].size()));
  }
  const Program& written = equations.written;
  if (const auto kink = written.first_kink(origin, levels, dates))
    return Omission{kink->output, kink->point, -1};
  if (const auto kink = find_household_kink(economy, levels, dates)) return kink;

  // A peg is the path of a coefficient, whose product with deviations is of second order. That is
  // only a matter of a shock's size, unless it has next to no other effect or switches a
  // coefficient under another shock.
  const Series moves = term_moves(equations, equations.centre, levels, dates);
  const Table residuals = written.evaluate(levels, dates);
  const Jacobian derivatives = Equations::jacobian(written, origin);
  std::vector<int> moving;
  for (int v = 0; v < equations.variables(); ++v) {
    if (equations.roles[v] == Role::kGiven && largest_size(deviations[level_of(v)]) > 0.0)
      moving.push_back(v);
  }
  for (const int v : moving) {
    Table still = levels;
    still[level_of(v)].assign(dates, equations.centre[v]);
    const Table without = written.evaluate(still, dates);
    const Series& path = deviations[level_of(v)];
    const double level = std::abs(equations.centre[v]);
    const bool is_switch =
        moving.size() > 1 && level > 0.0 && std::abs(size) * largest_size(path) > 0.25 * level;
    for (int row = 0; row < written.size(); ++row) {
      const double derivative = size * derivatives[row][level_of(v)];
      const double shock = is_switch ? 0.0 : std::abs(derivative) * largest_size(path);
      for (int k = 0; k < dates && moves[row] > 0.0; ++k) {
        const double omitted = std::abs(residuals[row][k] - without[row][k] - derivative * path[k]);
        if (omitted > kLargeOmission * moves[row] && omitted > kOmissionRatio * shock)
          return Omission{row, k, v};
      }
    }
  }
  return std::nullopt;
}

}  // namespace hact
