#include "core/dynamics/determinacy.h"

#include <algorithm>
#include <cmath>

#include "core/dynamics/isolated_roots.h"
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

// The derivative of something that jumps has a root wherever households answer at once, and the
// faster the less they do. It is sought up to so many discount rates.
constexpr double kFastestImpulse = 1e5;

// A count that is further than this from a whole number has a root at one end of the range.
constexpr double kLeastDoubt = 0.25;

// The steps that are tried for a false root, times the discount rate, and the ratio between them.
constexpr double kShortestStep = 0.005, kLongestStep = 1.0, kStepRatio = 1.4;

// The Jacobian of the whole economy for deviations that grow as exp(s t), in typical sizes.
class Symbol {
 public:
  // With `keeps_goods`, the root of Walras's law moves to minus the discount rate, well clear of
  // the axis. Without, the asset market that it implies takes the place of goods.
  Symbol(const LocalMarket& market, const Structure& structure, const MeanList& means,
         const Transfer& households, bool keeps_goods)
      : market_(market),
        structure_(structure),
        means_(means),
        households_(households),
        system_(market.system) {
    for (const WalrasMode& mode : structure.modes) {
      Series& row = system_[mode.row];
      if (!keeps_goods) std::fill(row.begin(), row.end(), 0.0);
      const double weight = market.scales.rate + (keeps_goods ? mode.rate : 0.0);
      for (int v = 0; v < market.equations.variables(); ++v)
        row[level_of(v)] += weight * mode.wealth[v];
    }
    // A drift is bounded, so its root moves there from zero, and counts as stable.
    for (const Drift& drift : structure.drifts) {
      for (Series& row : system_) {
        for (const int v : market.equations.unknowns) {
          row[level_of(drift.variable)] +=
              market.scales.rate * row[derivative_of(v)] * drift.direction[v];
        }
      }
    }
  }

  Complex log_determinant(Complex s) const {
    std::vector<Complex> x(size());
    return solve_complex(matrix(system_, {s, s}), x);
  }

  // The sign of the determinant for a path that turns at every date, on steps of BDF2.
  bool is_positive_for_sawtooth(double step) const {
    const double rate = 4.0 / step, pull = kConstraintPull * market_.scales.rate;
    Jacobian system = system_;
    for (const StockConstraint& constraint : structure_.constraints) {
      if (!constraint.is_relaxed()) continue;
      for (int v = 0; v < market_.equations.variables(); ++v) {
        double sum = 0.0;
        for (int row = 0; row < size(); ++row)
          sum += constraint.weights[row] * system_[row][level_of(v)];
        const bool is_backward = market_.equations.roles[v] == Role::kJump;
        system[constraint.row][level_of(v)] = sum * (pull + (is_backward ? -rate : rate));
        system[constraint.row][derivative_of(v)] = 0.0;
      }
    }
    std::vector<Complex> x(size());
    return std::cos(solve_complex(matrix(system, {rate, -rate}), x).imag()) > 0.0;
  }

  // By how many times its distance from the axis a root beside s moves towards it, if each of
  // households' responses is off by its own size.
  double sensitivity(Complex s) const {
    const ComplexRows& responses = households_({s, s});
    double sum = 0.0;
    for (std::size_t m = 0; m < means_.size(); ++m) {
      std::vector<Complex> x(size());
      for (int row = 0; row < size(); ++row) x[row] = by_mean(system_, row, m);
      solve_complex(matrix(system_, {s, s}), x);
      for (std::size_t j = 0; j < responses.size(); ++j) {
        Complex moved = 0.0;
        for (int u = 0; u < size(); ++u) moved += faced(j, u) * x[u];
        sum += std::abs((moved * responses[j][m]).real());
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
  double by_mean(const Jacobian& system, int row, std::size_t m) const {
    const int input = level_of(market_.equations.variable_for(means_[m]));
    return system[row][input] / market_.scales.of_equation[row];
  }

  ComplexRows matrix(const Jacobian& system, Growth growth) const {
    const ComplexRows& responses = households_(growth);
    ComplexRows result(size(), std::vector<Complex>(size()));
    for (int u = 0; u < size(); ++u) {
      const int v = market_.equations.unknowns[u];
      const Complex s =
          market_.equations.roles[v] == Role::kState ? growth.forward : growth.backward;
      for (int row = 0; row < size(); ++row) {
        result[row][u] = (system[row][level_of(v)] + s * system[row][derivative_of(v)]) *
                         (unit(u) / market_.scales.of_equation[row]);
      }
      for (std::size_t j = 0; j < responses.size(); ++j) {
        for (std::size_t m = 0; m < means_.size() && faced(j, u) != 0.0; ++m) {
          for (int row = 0; row < size(); ++row)
            result[row][u] += by_mean(system, row, m) * faced(j, u) * responses[j][m];
        }
      }
    }
    return result;
  }

  const LocalMarket& market_;
  const Structure& structure_;
  const MeanList& means_;
  const Transfer& households_;
  Jacobian system_;
};

// Zeros less poles up to a frequency, in each half-plane and before rounding.
struct Tally {
  double frequency, stable, unstable;
};

struct Roots {
  // The frequency at which the last root is half counted, which is that root's size.
  double fastest(double Tally::*count) const {
    const auto last = std::find_if(tallies.rbegin(), tallies.rend(), [&](const Tally& x) {
      return x.frequency <= all.frequency && x.*count < all.*count - 0.5;
    });
    if (last == tallies.rend()) return 0.0;
    const Tally& next = *(last - 1);
    const double share = (all.*count - 0.5 - (*last).*count) / (next.*count - (*last).*count);
    return last->frequency * std::pow(next.frequency / last->frequency, share);
  }

  std::vector<Tally> tallies;
  Tally all{0.0, 0.5, 0.0};
  double first_phase = 0.0;
  Complex cycle{}, fading_cycle{};
};

// By the argument principle. The phase of the determinant is followed along the axis; on the arc
// that closes the contour, the determinant is a power of s. Beside a root the phase turns at one
// over the root's distance, which locates the least damped cycle.
Roots find_roots(const Symbol& symbol, double slowest, double fastest) {
  Complex last = symbol.log_determinant({0.0, slowest});
  Roots roots;
  roots.first_phase = std::remainder(last.imag(), kPi);
  double phase = roots.first_phase, stride = kLongestStride, sharpest = kLeastSharpness,
         sharpest_fading = kLeastSharpness;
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
    const double turned = (phase + 0.5 * turn) / kPi, power = (next - last).real() / stride;
    const Tally tally{frequency * std::exp(0.5 * stride), 0.5 * power + turned,
                      0.5 * power - turned};
    roots.tallies.push_back(tally);
    if (frequency > 0.1 * fastest && doubt(tally.stable) < doubt(roots.all.stable))
      roots.all = tally;
    const Complex root = tally.frequency * Complex(-stride / turn, 1.0);
    if (std::abs(turn) > sharpest * stride) sharpest = std::abs(turn) / stride, roots.cycle = root;
    if (turn > sharpest_fading * stride) sharpest_fading = turn / stride, roots.fading_cycle = root;
    phase += turn;
    position += stride;
    stride = std::min(2.0 * stride, kLongestStride);
    last = next;
  }
  if (!std::isfinite(phase)) throw Stall("singular_economy");
  return roots;
}

// Stocks step forward and prices backward, so the two disagree on a sawtooth. As steps lengthen, a
// root of the discrete equations can cross the unit circle at -1, which changes the sign of the
// determinant there. Errors then grow where they should fade.
double find_false_root(const Symbol& symbol, double shortest, double longest) {
  const bool is_positive = symbol.is_positive_for_sawtooth(shortest);
  for (int k = 1; shortest * std::pow(kStepRatio, k) < longest; ++k) {
    if (symbol.is_positive_for_sawtooth(shortest * std::pow(kStepRatio, k)) != is_positive)
      return shortest * std::pow(kStepRatio, k - 1);
  }
  return INFINITY;
}

}  // namespace

Determinacy count_bounded_paths(const LocalMarket& market, const Structure& structure,
                                const MeanList& means, const Transfer& households,
                                const CountLimits& limits) {
  const Symbol symbol(market, structure, means, households, true);
  const double unit = market.scales.rate, slowest = FrequencyResponse::kSlowest * unit;
  const double least = structure.has_impulses && !structure.has_prices
                           ? kFastestImpulse
                           : FrequencyResponse::kFastest;
  const double fastest =
      std::clamp(kClearance * symbol.fastest_rate(), least * unit, kFarthest * unit);
  const Roots roots = find_roots(symbol, slowest, std::min(fastest, limits.highest_frequency));

  const std::vector<Role>& roles = market.equations.roles;
  const auto free_stocks = std::count(roles.begin(), roles.end(), Role::kState) -
                           static_cast<std::ptrdiff_t>(structure.constraints.size());
  Determinacy result{static_cast<int>(std::lround(roots.all.stable) - free_stocks), roots.cycle};
  if (result.winding_number == 0) result.winding_number = isolated_winding(market);
  result.fading_cycle = roots.fading_cycle;
  // Faster roots than the equations' own come from households' grid.
  result.fastest_decay = std::min(roots.fastest(&Tally::stable), symbol.fastest_rate());
  result.fastest_growth = std::min(roots.fastest(&Tally::unstable), symbol.fastest_rate());
  result.has_fast_cycle = roots.cycle.imag() > symbol.fastest_rate();
  result.false_root_step = find_false_root(
      symbol, std::max(kShortestStep / unit, 1.0 / limits.highest_frequency), kLongestStep / unit);
  // Budgets tie the errors of consumption to those of wealth, so they must not count separately.
  const Symbol in_assets(market, structure, means, households, false);
  const auto is_sensitive = [&](double frequency) {
    return frequency > 0.0 && in_assets.sensitivity({0.0, frequency}) * limits.grid_error > 1.0;
  };
  result.is_marginal = std::abs(roots.first_phase) > kLeastDoubt * kPi ||
                       std::abs(std::remainder(roots.all.stable, 1.0)) > kLeastDoubt ||
                       std::abs(roots.cycle.real()) < kShortestStride * roots.cycle.imag() ||
                       is_sensitive(slowest) || is_sensitive(roots.cycle.imag());
  return result;
}

}  // namespace hact
