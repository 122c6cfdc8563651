#include "core/dynamics/walras.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hact {
namespace {

// No asset pays more than this multiple of the discount rate.
constexpr double kHighestReturn = 100.0;

// Unless a user has typed a steady-state value, Walras's law holds to rounding.
constexpr double kExactShare = 1e-4;

// The equations, and then "the derivative of each stock is its saving", for deviations that grow as
// exp(s t): a matrix `level + s * derivative`, in the unknowns and households' directions.
struct Pencil {
  explicit Pencil(const LocalMarket& market) : row_sizes(market.scales.of_equation) {
    const Equations& equations = market.equations;
    const Series& scales = market.scales.of_variable;
    for (const auto& direction : market.households.stocks) {
      for (const auto& stock : kStocks) {
        if (stock.first != direction.mean) continue;
        stocks.push_back(stock);
        row_sizes.push_back(market.scales.rate * scales[equations.variable_for(stock.first)]);
      }
    }
    for (const int variable : equations.unknowns) {
      level.push_back(column(market, level_of(variable)));
      derivative.push_back(column(market, derivative_of(variable)));
      column_sizes.push_back(scales[variable]);
    }
    for (const auto* directions : {&market.households.choices, &market.households.stocks}) {
      for (const auto& [mean, change] : *directions) {
        level.emplace_back();
        derivative.emplace_back(equations.size());
        for (int row = 0; row < equations.size(); ++row)
          level.back().push_back(market.through(row, change));
        for (const auto& [stock, saving] : stocks) {
          level.back().emplace_back(-change[saving]);
          derivative.back().emplace_back(change[stock]);
        }
        column_sizes.push_back(scales[equations.variable_for(mean)]);
      }
    }
  }

  // What an input does to a combination of the rows.
  static Sum combined(const SumRow& entries, const Series& weights) {
    Sum sum;
    for (std::size_t k = 0; k < entries.size(); ++k) sum.add(weights[k], entries[k]);
    return sum;
  }

  SumRow column(const LocalMarket& market, int input) const {
    SumRow entries(market.equations.size() + stocks.size());
    for (int row = 0; row < market.equations.size(); ++row)
      entries[row] = market.on_equation(row, input);
    for (std::size_t k = 0; k < stocks.size(); ++k)
      entries[market.equations.size() + k].add(-1.0, market.on_mean(stocks[k].second, input));
    return entries;
  }

  // Its rows can be dependent only where those of any square combination of its columns are.
  Series candidate_rates(double unit) const {
    const int size = static_cast<int>(row_sizes.size());
    const double shift = -std::sqrt(2.0) * unit;
    Square shifted(size), slope(size);
    for (std::size_t c = 0; c < level.size(); ++c) {
      for (int mixed = 0; mixed < size; ++mixed) {
        const double weight =
            column_sizes[c] *
            std::sin((1.0 + mixed) * std::sqrt(2.0 + static_cast<double>(c)) * 37.0);
        for (int row = 0; row < size; ++row) {
          slope(row, mixed) += weight * derivative[c][row].net / row_sizes[row];
          shifted(row, mixed) +=
              weight * (level[c][row].net + shift * derivative[c][row].net) / row_sizes[row];
        }
      }
    }
    Series rates;
    for (const Complex inverse : eigenvalues(shifted, slope)) {
      const Complex rate = shift - 1.0 / inverse;
      if (std::abs(rate) < kHighestReturn * unit && std::abs(rate.imag()) < kSteadyZero * unit)
        rates.push_back(rate.real());
    }
    return rates;
  }

  std::vector<Dependence> dependent_at(double rate) const {
    SumRows columns = level;
    for (std::size_t c = 0; c < columns.size(); ++c) add_row(columns[c], rate, derivative[c]);
    const SumRows rows = transposed(columns, row_sizes.size());
    // Room for typed values would also pass combinations that only come close, as they do beside
    // another root or among very fast equations.
    const std::vector<Dependence> exact =
        dependent_equations(rows, row_sizes, column_sizes, kExactShare);
    return exact.empty() ? dependent_equations(rows, row_sizes, column_sizes) : exact;
  }

  std::vector<std::pair<Mean, Mean>> stocks;
  SumRows level, derivative;  // By column
  Series row_sizes, column_sizes;
};

// The equation through which most of households' choices enter a combination, or -1.
int main_equation(const LocalMarket& market, const Series& weights,
                  const std::vector<WalrasMode>& others) {
  for (const auto& choice : market.households.choices) {
    int found = -1;
    double most = 0.0;
    for (int row = 0; row < market.equations.size(); ++row) {
      const double size = std::abs(weights[row] * market.through(row, choice.change).net);
      const auto is_taken = [&](const WalrasMode& other) { return other.row == row; };
      if (size > most && std::none_of(others.begin(), others.end(), is_taken))
        most = size, found = row;
    }
    if (found >= 0) return found;
  }
  return -1;
}

// Eliminates each budget from all combinations but one, and returns how many keep one. Budgets are
// the rows from `first_budget` on.
std::size_t put_budgets_first(std::vector<Dependence>& found, std::size_t first_budget) {
  std::size_t count = 0;
  for (std::size_t b = first_budget; count < found.size() && b < found[0].weights.size(); ++b) {
    const auto pivot = std::find_if(found.begin() + static_cast<std::ptrdiff_t>(count), found.end(),
                                    [&](const Dependence& x) { return x.weights[b] != 0.0; });
    if (pivot == found.end()) continue;
    std::iter_swap(pivot, found.begin() + static_cast<std::ptrdiff_t>(count));
    for (std::size_t k = count + 1; k < found.size(); ++k)
      add_cancelling(found[k].weights, -found[k].weights[b] / found[count].weights[b],
                     found[count].weights);
    ++count;
  }
  return count;
}

WalrasMode mode_of(const LocalMarket& market, const Pencil& pencil, Series weights, int row,
                   double rate) {
  const Equations& equations = market.equations;
  const double own = row < equations.size() && weights[row] != 0.0 ? weights[row] : 1.0;
  for (double& weight : weights) weight /= own;
  Series wealth(equations.variables());
  bool is_driven = false;
  for (int v = 0; v < equations.variables(); ++v) {
    const Sum held = Pencil::combined(pencil.column(market, derivative_of(v)), weights);
    wealth[v] = held.vanishes(kMeantToCancel) ? 0.0 : held.net;
    if (equations.roles[v] != Role::kGiven) continue;
    Sum flow = Pencil::combined(pencil.column(market, level_of(v)), weights);
    flow.add(rate, held);
    is_driven = is_driven || !flow.vanishes(kMeantToCancel);
  }
  for (std::size_t k = 0; k < pencil.stocks.size(); ++k)
    wealth[equations.variable_for(pencil.stocks[k].first)] = weights[equations.size() + k];
  weights.resize(equations.size());
  double size = 0.0;
  for (int v = 0; v < equations.variables(); ++v)
    size = std::max(size, std::abs(wealth[v]) * market.scales.of_variable[v]);
  return {row, weights, rate, wealth, size, is_driven, {}};
}

}  // namespace

void rebase(WalrasMode& mode, const LocalMarket& market, const std::vector<WalrasMode>& others) {
  const int before = std::exchange(mode.row, -1), row = main_equation(market, mode.weights, others);
  mode.row = row < 0 ? before : row;
  const double own = row < 0 ? 1.0 : mode.weights[row];
  mode.size /= std::abs(own);
  for (Series* numbers : {&mode.weights, &mode.wealth}) {
    for (double& number : *numbers) number /= own;
  }
}

std::vector<WalrasMode> find_walras_modes(const LocalMarket& market) {
  const Equations& equations = market.equations;
  const auto is_stock = [](Mean mean) { return mean == kAssets || mean == kIlliquid; };
  if (std::all_of(equations.reads.begin(), equations.reads.end(), is_stock)) return {};
  const Pencil pencil(market);
  std::vector<WalrasMode> modes;
  Series tried;
  // The assets' own returns come first: they are the usual rates, and are exact where an eigenvalue
  // beside another is not.
  Series rates;
  for (const auto& [mean, change] : market.households.stocks) {
    if (is_stock(mean)) rates.push_back((change[kSaving] + change[kIlliquidSaving]) / change[mean]);
  }
  for (const double rate : pencil.candidate_rates(market.scales.rate)) rates.push_back(rate);
  for (const double rate : rates) {
    const auto is_same = [&](double other) {
      return std::abs(other - rate) < kMeantToCancel * (std::abs(rate) + market.scales.rate);
    };
    if (std::any_of(tried.begin(), tried.end(), is_same)) continue;
    std::vector<Dependence> found = pencil.dependent_at(rate);
    const std::size_t with_budgets = put_budgets_first(found, equations.size());
    const std::size_t known = modes.size();
    for (std::size_t k = 0; k < with_budgets && modes.size() < kStocks.size(); ++k) {
      const int row = main_equation(market, found[k].weights, modes);
      if (row < 0) continue;
      modes.push_back(mode_of(market, pencil, found[k].weights, row, rate));
      tried.push_back(rate);
    }
    for (std::size_t k = with_budgets; k < found.size() && rate > 0.0; ++k) {
      const WalrasMode bubble = mode_of(market, pencil, found[k].weights, found[k].row, rate);
      for (std::size_t m = known; m < modes.size(); ++m)
        modes[m].bubbles.push_back({bubble.weights, bubble.wealth});
    }
  }
  return modes;
}

}  // namespace hact
