#include "core/dynamics/structure.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/dynamics/state_parts.h"

namespace hact {
namespace {

// A matrix with a row for each equation, built a column at a time.
struct Columns {
  explicit Columns(int count) : rows(count) {}

  template <class Entry>
  void add(double size, const Entry& entry) {
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row].push_back(entry(row));
    sizes.push_back(size);
  }

  SumRows rows;
  Series sizes;
};

// The derivatives of the equations in what is unknown just after a jump, a column for each.
struct AfterJump {
  SumRows columns;
  Series sizes, row_sizes;
  std::vector<int> inputs;
};

class Analysis {
 public:
  explicit Analysis(const LocalMarket& local)
      : market_(local), equations_(local.equations), scales_(local.scales.of_variable) {
    for (const int input : equations_.system.inputs()) {
      if (is_derivative(input)) differentiated_.push_back(variable_of(input));
    }
    for (const int row : algebraic_rows(equations_)) {
      Series weights(equations_.size());
      weights[row] = 1.0;
      const Series link =
          reduced(jumps_of(gradient({row, weights}), local.scales.of_equation[row]));
      if (const int pivot = largest_jump(link); pivot >= 0) links_.emplace_back(pivot, link);
    }
  }

  bool is_differentiated(int variable) const {
    return std::count(differentiated_.begin(), differentiated_.end(), variable) > 0;
  }

  // The combinations of equations that nothing which is free at time 0 bears on.
  std::vector<Dependence> without_jumps(bool prices_jump) const {
    Columns free(equations_.size());
    for (const int variable : equations_.unknowns) {
      free.add(market_.scales.rate * scales_[variable],
               [&](int row) { return Sum(market_.system[row][derivative_of(variable)]); });
      if (equations_.roles[variable] == Role::kState) continue;
      if (!prices_jump && is_differentiated(variable)) continue;
      free.add(scales_[variable], [&](int row) {
        return with_revaluation(market_.on_equation(row, level_of(variable)), variable,
                                [&](const Means& change) { return market_.through(row, change); });
      });
    }
    for (const auto& choice : market_.households.choices) {
      free.add(scales_[equations_.variable_for(choice.mean)],
               [&](int row) { return market_.through(row, choice.change); });
    }
    return dependent_equations(free.rows, market_.scales.of_equation, free.sizes);
  }

  // By variable: the derivative of a combination of equations in its level. For a mean, that is in
  // the direction that is named after it.
  Series gradient(const Dependence& combination) const {
    Series result(equations_.variables());
    const auto combine = [&](int variable, const auto& entry) {
      Sum sum;
      for (int row = 0; row < equations_.size(); ++row)
        sum.add(combination.weights[row], entry(row));
      result[variable] = settled(sum, variable, market_.scales.of_equation[combination.row]);
    };
    for (int variable = 0; variable < equations_.variables(); ++variable) {
      if (equations_.roles[variable] > Role::kGiven) continue;
      combine(variable, [&](int row) { return market_.on_equation(row, level_of(variable)); });
    }
    for (const auto& stock : market_.households.stocks) {
      combine(equations_.variable_for(stock.mean),
              [&](int row) { return market_.through(row, stock.change); });
    }
    return result;
  }

  // What a jump in each variable at time 0 does to a sum of levels, with all that it brings along:
  // revaluation, and the states that follow from it.
  Series jumps_of(const Series& gradient, double size) const {
    const auto through = [&](const Means& change) {
      Sum sum;
      for (const auto& stock : market_.households.stocks)
        sum.add(gradient[equations_.variable_for(stock.mean)], change[stock.mean]);
      return sum;
    };
    SumRow sums;
    for (int v = 0; v < equations_.variables(); ++v)
      sums.push_back(with_revaluation(gradient[v], v, through));
    const Table point = Equations::at_rest(equations_.centre);
    for (auto x = equations_.first_levels.rbegin(); x != equations_.first_levels.rend(); ++x) {
      const Sum own = std::exchange(sums[x->variable], Sum());
      for (const Partial& partial : x->value.differentiate(point, 1))
        sums[variable_of(partial.input)].add(partial.values[0], own);
    }
    Series result;
    for (int v = 0; v < equations_.variables(); ++v) result.push_back(settled(sums[v], v, size));
    return result;
  }

  // Algebraic equations tie jumps together, as that of `q * capital` to that of q. This is
  // jumps_of(), less any combination of those equations that cancels all of the unknowns' part.
  Series free_jumps_of(const Series& gradient, double size) const {
    const Series jumps = jumps_of(gradient, size), rest = reduced(jumps);
    return largest_jump(rest) < 0 ? rest : jumps;
  }

  // Writes Z in the prices by which wealth is revalued, where bubbles leave a choice.
  void match_revaluation(WalrasMode& mode) const {
    const auto price_jumps = [&](const Series& wealth) {
      const Series jumps = reduced(jumps_of(wealth, mode.size));
      Series sized;
      for (const int v : equations_.unknowns)
        sized.push_back(equations_.roles[v] == Role::kJump ? jumps[v] * scales_[v] : 0.0);
      return sized;
    };
    std::vector<WalrasMode::Bubble>& bubbles = mode.bubbles;
    for (std::size_t b = 0; b < bubbles.size(); ++b) {
      const Series own = price_jumps(bubbles[b].wealth);
      const auto u =
          std::max_element(own.begin(), own.end(),
                           [](double x, double y) { return std::abs(x) < std::abs(y); }) -
          own.begin();
      if (own[u] == 0.0) continue;
      const auto cancel = [&](Series& weights, Series& wealth) {
        const double multiple = -price_jumps(wealth)[u] / own[u];
        add_cancelling(weights, multiple, bubbles[b].weights);
        add_cancelling(wealth, multiple, bubbles[b].wealth);
      };
      cancel(mode.weights, mode.wealth);
      for (std::size_t later = b + 1; later < bubbles.size(); ++later)
        cancel(bubbles[later].weights, bubbles[later].wealth);
    }
  }

  // Whether Z holds something that jumps and is no asset of households, as a present value or an
  // exchange rate is. Z = 0 is then an ordinary condition on that jump, and not Walras's law.
  bool pins_a_jump(const WalrasMode& mode) const {
    const Series jumps = free_jumps_of(mode.wealth, mode.size);
    double held = 0.0;
    for (const auto& stock : kStocks) {
      const int variable = equations_.variable_for(stock.first);
      held += mode.wealth[variable] * equations_.centre[variable];
    }
    return std::any_of(equations_.unknowns.begin(), equations_.unknowns.end(), [&](int v) {
      if (jumps[v] == 0.0 || equations_.roles[v] != Role::kJump) return false;
      const double share = -mode.wealth[v] * equations_.centre[v] / held;
      return !(share > kSteadyZero && share < 1.0 + kMeantToCancel) && !revalues(v);
    });
  }

  // Just after a jump, the levels of continuous variables are known and their derivatives are not.
  // Households' choices are held still.
  AfterJump after_jump(const std::vector<StockConstraint>& constraints) const {
    std::vector<Series> gradients(equations_.size());
    for (const StockConstraint& constraint : constraints)
      gradients[constraint.row] = gradient({constraint.row, constraint.weights});
    SumRows columns;
    Series sizes, row_sizes = market_.scales.of_equation;
    std::vector<int> inputs;
    for (const int variable : equations_.unknowns) {
      const auto binds = [&](const Series& x) { return !x.empty() && x[variable] != 0.0; };
      const bool is_continuous = is_differentiated(variable) ||
                                 equations_.roles[variable] == Role::kState ||
                                 std::any_of(gradients.begin(), gradients.end(), binds);
      inputs.push_back(is_continuous ? derivative_of(variable) : level_of(variable));
      sizes.push_back(scales_[variable] * (is_continuous ? market_.scales.rate : 1.0));
      SumRow& column = columns.emplace_back();
      for (int row = 0; row < equations_.size(); ++row) {
        column.push_back(gradients[row].empty() ? market_.on_equation(row, inputs.back())
                                                : in_derivative(gradients[row], inputs.back()));
      }
    }
    for (const StockConstraint& constraint : constraints)
      row_sizes[constraint.row] *= market_.scales.rate;
    return {columns, sizes, row_sizes, inputs};
  }

  // Drop the `clearing` equations. They need spikes if that frees as many returns, and the returns
  // bring nothing to their markets but interest.
  std::vector<Spike> spikes_for(const std::vector<int>& clearing, const AfterJump& system) const {
    const SumRows& columns = system.columns;
    const Series &sizes = system.sizes, &row_sizes = system.row_sizes;
    const std::vector<int>& inputs = system.inputs;
    SumRows others = columns;
    for (SumRow& column : others) {
      for (const int row : clearing) column[row] = 0.0;
    }
    const std::vector<Dependence> freed = dependent_unknowns(others, sizes, row_sizes);
    if (freed.size() != clearing.size()) return {};

    std::set<int> rates, premia;
    for (const Dependence& direction : freed) {
      const auto moves = [&](double size, const auto& entry) {
        Sum sum;
        for (std::size_t u = 0; u < inputs.size(); ++u) sum.add(direction.weights[u], entry(u));
        return !sum.vanishes(kMeantToCancel) &&
               std::abs(sum.net) * sizes[direction.row] > kSteadyZero * size;
      };
      bool moves_income = false;
      for (int j = 0; j < static_cast<int>(equations_.faced_inputs.size()); ++j) {
        if (!moves(market_.scales.of_faced[j], [&](int u) { return market_.faced[j][inputs[u]]; }))
          continue;
        const auto term = equations_.faced_inputs[j].term;
        if (term == &Terms::r) rates.insert(j);
        if (term == &Terms::premium) premia.insert(j);
        moves_income = moves_income || (term != &Terms::r && term != &Terms::premium &&
                                        term != &Terms::capital_tax);
      }
      for (const int row : clearing) {
        if (moves_income && moves(row_sizes[row], [&](int u) { return columns[u][row]; }))
          return {};
      }
    }
    std::vector<Spike> spikes;
    for (const std::set<int>* returns : {&rates, &premia}) {
      if (!returns->empty() && spikes.size() < clearing.size())
        spikes.push_back({clearing[spikes.size()], *returns->begin()});
    }
    if (spikes.size() < clearing.size()) spikes.clear();
    return spikes;
  }

 private:
  // The unknown whose jump counts most, or -1 if none does.
  int largest_jump(const Series& jumps) const {
    int found = -1;
    double largest = 0.0;
    for (const int v : equations_.unknowns) {
      const double size =
          equations_.roles[v] == Role::kJump ? std::abs(jumps[v]) * scales_[v] : 0.0;
      if (size > largest) found = v, largest = size;
    }
    return found;
  }

  Series reduced(Series jumps) const {
    for (const auto& [pivot, link] : links_)
      add_cancelling(jumps, -jumps[pivot] / link[pivot], link);
    return jumps;
  }

  bool revalues(int variable) const {
    const auto by = [&](int stock) {
      return market_.faced[equations_.factor_of(stock)][level_of(variable)];
    };
    return by(0) != 0.0 || by(1) != 0.0;
  }

  double settled(const Sum& sum, int variable, double size) const {
    const bool is_zero =
        sum.vanishes(kMeantToCancel) || std::abs(sum.net) * scales_[variable] <= kSteadyZero * size;
    return is_zero ? 0.0 : sum.net;
  }

  template <class Through>
  Sum with_revaluation(Sum sum, int variable, const Through& through) const {
    for (std::size_t stock = 0; stock < kStocks.size(); ++stock) {
      sum.add(market_.faced[equations_.factor_of(stock)][level_of(variable)],
              through(market_.households.by_revaluation[stock]));
    }
    return sum;
  }

  // What an input does to the time derivative of a sum of levels.
  Sum in_derivative(const Series& gradient, int input) const {
    Sum sum = is_derivative(input) ? gradient[variable_of(input)] : 0.0;
    for (const auto& [stock, saving] : kStocks)
      sum.add(gradient[equations_.variable_for(stock)], market_.on_mean(saving, input));
    return sum;
  }

  const LocalMarket& market_;
  const Equations& equations_;
  const Series& scales_;
  std::vector<int> differentiated_;
  // The jumps of the algebraic equations in echelon form, each after the variable that it removes.
  std::vector<std::pair<int, Series>> links_;
};

bool has_role(const Equations& equations, const Series& weights, Role role) {
  for (int v = 0; v < equations.variables(); ++v) {
    if (weights[v] != 0.0 && equations.roles[v] == role) return true;
  }
  return false;
}

}  // namespace

Structure::Structure(const LocalMarket& market)
    : modes(find_walras_modes(market)),
      drifts(find_drifts(market)),
      is_stock(market.equations.variables()) {
  const Equations& equations = market.equations;
  const Analysis analysis(market);
  const auto add_continuity = [&](int row, const Series& gradient, double size) {
    continuities.push_back({row, analysis.free_jumps_of(gradient, size), size});
    if (has_role(equations, gradient, Role::kStock)) ties.push_back(continuities.back().weights);
    has_prices = has_prices || has_role(equations, gradient, Role::kJump);
    for (int v = 0; v < equations.variables(); ++v) is_stock[v] = is_stock[v] || gradient[v] != 0.0;
  };
  const auto note_unrevalued = [&](const Series& jumps) {
    for (const int v : equations.unknowns) {
      if (jumps[v] != 0.0 && equations.roles[v] == Role::kJump) unrevalued.push_back(v);
    }
  };

  std::vector<int> clearing;
  for (WalrasMode& mode : modes) {
    analysis.match_revaluation(mode);
    rebase(mode, market, modes);
  }
  modes.erase(std::remove_if(modes.begin(), modes.end(),
                             [&](const WalrasMode& mode) { return analysis.pins_a_jump(mode); }),
              modes.end());
  for (const WalrasMode& mode : modes) {
    add_continuity(mode.row, mode.wealth, mode.size);
    // No equation says what assets exist, so stocks may start anywhere. The audit judges that.
    for (int v = 0; v < equations.variables(); ++v) {
      if (equations.roles[v] == Role::kStock || equations.roles[v] == Role::kState)
        continuities.back().weights[v] = 0.0;
    }
    note_unrevalued(continuities.back().weights);
    clearing.push_back(mode.row);
  }
  breaks_walras = !unrevalued.empty();
  for (const Dependence& found : analysis.without_jumps(true)) {
    const Series gradient = analysis.gradient(found);
    const bool has_price =
        std::any_of(equations.unknowns.begin(), equations.unknowns.end(), [&](int v) {
          return gradient[v] != 0.0 && equations.roles[v] == Role::kJump &&
                 analysis.is_differentiated(v);
        });
    constraints.push_back(
        {found.row, found.weights, !has_role(equations, gradient, Role::kMean), has_price});
    add_continuity(found.row, gradient, market.scales.of_equation[found.row]);
    if (has_role(equations, gradient, Role::kStock)) clearing.push_back(found.row);
  }
  for (const Dependence& found : analysis.without_jumps(false)) {
    const Series gradient = analysis.gradient(found);
    if (has_role(equations, gradient, Role::kStock))
      note_unrevalued(analysis.free_jumps_of(gradient, market.scales.of_equation[found.row]));
  }
  for (const Equations::Definition& state : equations.first_levels) {
    const std::vector<int> inputs = state.value.inputs();
    const auto is_wealth = [&](int input) {
      return equations.roles[variable_of(input)] == Role::kStock;
    };
    if (std::any_of(inputs.begin(), inputs.end(), is_wealth)) unrevalued.push_back(state.variable);
  }
  const AfterJump system = analysis.after_jump(constraints);
  if (clearing.size() > 1) spikes = analysis.spikes_for(clearing, system);
  for (const int row : clearing) {
    if (spikes.empty()) spikes = analysis.spikes_for({row}, system);
  }
  has_impulses = !spikes.empty() ||
                 !dependent_unknowns(system.columns, system.sizes, system.row_sizes).empty();
  const bool has_states =
      std::count(equations.roles.begin(), equations.roles.end(), Role::kState) > 0;
  needs_ramps = has_impulses && (spikes.empty() || has_states || has_prices);
  clears_bonds = !spikes.empty() && equations.faced_inputs[spikes[0].faced].term == &Terms::r;

  for (const Program* program : {&equations.system, &equations.faced}) {
    for (const int input : program->inputs()) {
      if (is_derivative(input)) is_stock[variable_of(input)] = true;
    }
  }
  for (const Mean mean : equations.reads) {
    Revaluation& by_saving = mean_by_saving.emplace_back();
    for (const auto& direction : market.households.stocks) {
      for (std::size_t stock = 0; stock < kStocks.size(); ++stock) {
        if (direction.mean == kStocks[stock].first) by_saving[stock] = direction.change[mean];
      }
    }
    Series& by_variable = mean_by_variable.emplace_back();
    for (int v = 0; v < equations.variables(); ++v)
      by_variable.push_back(market.on_mean(mean, level_of(v)).net);
  }
}

bool Structure::is_drifting(int variable) const {
  return std::any_of(drifts.begin(), drifts.end(),
                     [&](const Drift& drift) { return drift.direction[variable] != 0.0; });
}

}  // namespace hact
