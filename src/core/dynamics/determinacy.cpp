#include "core/dynamics/determinacy.h"

#include <algorithm>
#include <cmath>

#include "core/linear/frequency_response.h"

namespace hact {
namespace {

constexpr double kPi = 3.141592653589793;

// A cycle counts if it turns by this many radians while it fades by a factor e.
constexpr double kLeastSharpness = 1.5;

// Steps in the log of the frequency, and the most that the phase may turn in one.
constexpr double kLongestStride = 0.5, kShortestStride = 1e-4, kLargestTurn = 0.8;

// The count ends this factor beyond the equations' own fastest rate, but within kFarthest discount
// rates.
constexpr double kClearance = 30.0, kFarthest = 1e7;

// A count that is further than this from a whole number has a root at one end of the range.
constexpr double kLeastDoubt = 0.25;

// The Jacobian of the whole economy for deviations that grow as exp(s t), in typical sizes.
class Symbol {
 public:
  // With `keeps_goods`, the root of Walras's law moves to minus the discount rate, well clear of
  // the axis. Without, the asset market that it implies takes the place of goods.
  Symbol(const LocalMarket& market, const Structure& structure, const MeanList& means,
         const Transfer& households, bool keeps_goods)
      : market_(market), means_(means), households_(households), system_(market.system) {
    for (const WalrasMode& mode : structure.modes) {
      Series& row = system_[mode.row];
      if (!keeps_goods) std::fill(row.begin(), row.end(), 0.0);
      const double weight = market.scales.rate + (keeps_goods ? mode.rate : 0.0);
      for (int v = 0; v < market.equations.variables(); ++v)
        row[level_of(v)] += weight * mode.wealth[v];
    }
  }

  Complex log_determinant(Complex s) const {
    std::vector<Complex> x(size());
    return solve_complex(matrix(s), x);
  }

  // By how many times its distance from the axis a root beside s moves towards it, if each of
  // households' responses is off by its own size.
  double sensitivity(Complex s) const {
    double sum = 0.0;
    for (std::size_t m = 0; m < means_.size(); ++m) {
      std::vector<Complex> x(size());
      for (int row = 0; row < size(); ++row) x[row] = by_mean(row, m);
      solve_complex(matrix(s), x);
      for (std::size_t j = 0; j < households_(s).size(); ++j) {
        Complex moved = 0.0;
        for (int u = 0; u < size(); ++u) moved += faced(j, u) * x[u];
        sum += std::abs((moved * households_(s)[j][m]).real());
      }
    }
    return sum;
  }

  // Roughly the sum of the rates at which equations move their variables: at a frequency beyond
  // them, each still lacks its rate over that frequency of its final phase.
  double fastest_rate() const {
    double fastest = 0.0;
    for (int row = 0; row < size(); ++row) {
      double inertia = 0.0;
      for (const int v : market_.equations.unknowns)
        inertia += std::abs(system_[row][derivative_of(v)]) * market_.scales.of_variable[v];
      if (inertia > 0.0) fastest += market_.scales.of_equation[row] / inertia;
    }
    return fastest;
  }

 private:
  int size() const { return market_.equations.size(); }
  double unit(int u) const { return market_.scales.of_variable[market_.equations.unknowns[u]]; }
  double faced(std::size_t j, int u) const {
    return market_.faced[j][level_of(market_.equations.unknowns[u])] * unit(u);
  }
  double by_mean(int row, std::size_t m) const {
    const int input = level_of(market_.equations.variable_for(means_[m]));
    return system_[row][input] / market_.scales.of_equation[row];
  }

  ComplexRows matrix(Complex s) const {
    const ComplexRows& responses = households_(s);
    ComplexRows result(size(), std::vector<Complex>(size()));
    for (int u = 0; u < size(); ++u) {
      const int v = market_.equations.unknowns[u];
      for (int row = 0; row < size(); ++row) {
        result[row][u] = (system_[row][level_of(v)] + s * system_[row][derivative_of(v)]) *
                         (unit(u) / market_.scales.of_equation[row]);
      }
      for (std::size_t j = 0; j < responses.size(); ++j) {
        for (std::size_t m = 0; m < means_.size() && faced(j, u) != 0.0; ++m) {
          for (int row = 0; row < size(); ++row)
            result[row][u] += by_mean(row, m) * faced(j, u) * responses[j][m];
        }
      }
    }
    return result;
  }

  const LocalMarket& market_;
  const MeanList& means_;
  const Transfer& households_;
  Jacobian system_;
};

struct Roots {
  double stable = 0.5;  // Zeros less poles in the left half-plane, before rounding
  double first_phase = 0.0;
  Complex cycle{};
};

// By the argument principle. The phase of the determinant is followed along the axis; on the arc
// that closes the contour, the determinant is a power of s. Beside a root the phase turns at one
// over the root's distance, which locates the least damped cycle.
Roots find_roots(const Symbol& symbol, double slowest, double fastest) {
  Complex last = symbol.log_determinant({0.0, slowest});
  Roots roots;
  roots.first_phase = std::remainder(last.imag(), kPi);
  double phase = roots.first_phase, stride = kLongestStride, sharpest = kLeastSharpness;
  const auto doubt = [](double count) { return std::abs(std::remainder(count, 1.0)); };
  // Sums of halved strides are exact, so later counts meet the same frequencies.
  for (double position = 0.0; slowest * std::exp(position) < fastest;) {
    const double frequency = slowest * std::exp(position);
    const Complex next = symbol.log_determinant({0.0, slowest * std::exp(position + stride)});
    const double turn = std::remainder((next - last).imag(), 2.0 * kPi);
    if (std::abs(turn) > kLargestTurn && stride > kShortestStride) {
      stride *= 0.5;
      continue;
    }
    // Of the last decade, the count comes from where the power has settled best.
    const double count = (phase + 0.5 * turn) / kPi + 0.5 * (next - last).real() / stride;
    if (frequency > 0.1 * fastest && doubt(count) < doubt(roots.stable)) roots.stable = count;
    if (std::abs(turn) > sharpest * stride) {
      sharpest = std::abs(turn) / stride;
      roots.cycle = frequency * std::exp(0.5 * stride) * Complex(-stride / turn, 1.0);
    }
    phase += turn;
    position += stride;
    stride = std::min(2.0 * stride, kLongestStride);
    last = next;
  }
  if (!std::isfinite(phase)) throw Stall("singular_economy");
  return roots;
}

}  // namespace

Determinacy count_bounded_paths(const LocalMarket& market, const Structure& structure,
                                const MeanList& means, const Transfer& households,
                                const CountLimits& limits) {
  const Symbol symbol(market, structure, means, households, true);
  const double unit = market.scales.rate, slowest = FrequencyResponse::kSlowest * unit;
  const double fastest = std::clamp(kClearance * symbol.fastest_rate(),
                                    FrequencyResponse::kFastest * unit, kFarthest * unit);
  const Roots roots = find_roots(symbol, slowest, std::min(fastest, limits.highest_frequency));

  const std::vector<Role>& roles = market.equations.roles;
  const auto free_stocks = std::count(roles.begin(), roles.end(), Role::kState) -
                           static_cast<std::ptrdiff_t>(structure.constraints.size());
  Determinacy result{static_cast<int>(std::lround(roots.stable) - free_stocks), roots.cycle};
  // Budgets tie the errors of consumption to those of wealth, so they must not count separately.
  const Symbol in_assets(market, structure, means, households, false);
  const auto is_sensitive = [&](double frequency) {
    return frequency > 0.0 && in_assets.sensitivity({0.0, frequency}) * limits.grid_error > 1.0;
  };
  result.is_marginal = std::abs(roots.first_phase) > kLeastDoubt * kPi ||
                       std::abs(std::remainder(roots.stable, 1.0)) > kLeastDoubt ||
                       std::abs(roots.cycle.real()) < kShortestStride * roots.cycle.imag() ||
                       is_sensitive(slowest) || is_sensitive(roots.cycle.imag());
  return result;
}

}  // namespace hact
