#include "core/dynamics/equation_roles.h"

#include <algorithm>
#include <cmath>

namespace hact {
namespace {

constexpr double kPi = 3.141592653589793;
constexpr double kStep = 1e-5;

constexpr double kSlowest = FrequencyResponse::kSlowest;
constexpr double kFastest = FrequencyResponse::kFastest;

// A cycle counts if it turns by this many radians while it fades by a factor e.
constexpr double kLeastSharpness = 1.5;

// The slopes of all equations, by variable. Those in unknowns are per unit of them.
struct LocalSlopes {
  LocalSlopes(const Equations& equations, const Point& steady_unknowns, const Means& means,
              double assets) {
    const Situation steady{steady_unknowns, Point(steady_unknowns.size()), {means}};
    const auto slopes = [&](double step, double per, const auto& variable) {
      Situation high = steady, low = steady;
      variable(high) += step;
      variable(low) -= step;
      Point change = equations.residuals(high);
      const Point other = equations.residuals(low);
      for (int row = 0; row < equations.size(); ++row)
        change[row] = 0.5 * per * (change[row] - other[row]) / step;
      return change;
    };
    for (int u = 0; u < equations.size(); ++u) {
      const double unit = equations.units[u], step = kStep * unit;
      by_level.push_back(slopes(step, unit, [&](Situation& x) -> double& { return x.levels[u]; }));
      by_derivative.push_back(
          slopes(step, unit, [&](Situation& x) -> double& { return x.derivatives[u]; }));
      Point high = steady_unknowns, low = steady_unknowns;
      high[u] += step;
      low[u] -= step;
      terms.push_back(
          change_between(equations.terms(high)[0], equations.terms(low)[0], 0.5 / kStep));
      revaluation.push_back(
          change_between(equations.revaluation(high), equations.revaluation(low), 0.5 / kStep));
    }
    for (const Mean mean : equations.reads) {
      mean_sizes.push_back(mean == kAssets ? assets : std::abs(means[mean]) + 1e-3 * assets);
      by_mean.push_back(slopes(kStep * mean_sizes.back(), 1.0,
                               [&](Situation& x) -> double& { return x.households[0][mean]; }));
    }
  }

  std::vector<Point> by_level, by_derivative, by_mean;
  std::vector<TermsChange> terms;
  std::vector<Revaluation> revaluation;
  Point mean_sizes;
};

void size_up(const Equations& equations, const LocalSlopes& slopes, const Means& means,
             EquationRoles& roles) {
  for (int row = 0; row < equations.size(); ++row) {
    double size = 0.0, by_derivatives = 0.0, at_once = 0.0;
    Revaluation by_stock{};
    for (std::size_t m = 0; m < equations.reads.size(); ++m) {
      const double slope = slopes.by_mean[m][row];
      size += std::abs(slope) * slopes.mean_sizes[m];
      const Mean mean = equations.reads[m];
      if (mean == kAssets || mean == kIlliquid) {
        by_stock[mean == kAssets ? 0 : 1] = slope * means[mean];
      } else {
        at_once += std::abs(slope) * slopes.mean_sizes[m];
      }
    }
    for (int u = 0; u < equations.size(); ++u) {
      size += std::abs(slopes.by_level[u][row]);
      by_derivatives += std::abs(slopes.by_derivative[u][row]);
      if (!equations.is_state[u])
        at_once += std::abs(slopes.by_level[u][row] + by_stock[0] * slopes.revaluation[u][0] +
                            by_stock[1] * slopes.revaluation[u][1]);
    }
    roles.level_sizes.push_back(size);
    roles.derivative_sizes.push_back(by_derivatives);
    roles.binds_stocks.push_back(at_once + by_derivatives <= 1e-7 * size);
  }
}

// The whole economy's response to deviations that grow as exp(s t).
class Symbol {
 public:
  Symbol(const LocalSlopes& slopes, FrequencyResponse& households)
      : slopes_(slopes), households_(households) {}

  // Overwrites residuals `x` with the unknowns that cause them, and returns the determinant.
  Complex solve(Complex s, std::vector<Complex>& x) const {
    const ComplexRows& means = households_.at(slopes_.terms, s);
    ComplexRows matrix(x.size(), std::vector<Complex>(x.size()));
    for (std::size_t row = 0; row < x.size(); ++row) {
      for (std::size_t u = 0; u < x.size(); ++u) {
        matrix[row][u] = slopes_.by_level[u][row] + s * slopes_.by_derivative[u][row];
        for (std::size_t m = 0; m < means[u].size(); ++m)
          matrix[row][u] += slopes_.by_mean[m][row] * means[u][m];
      }
    }
    return solve_complex(std::move(matrix), x);
  }

  Complex operator()(Complex s) const {
    std::vector<Complex> x(slopes_.terms.size());
    return solve(s, x);
  }

  // How far a term of households moves to meet a residual of one equation at this frequency.
  double response(double Terms::*term, int row, double frequency) const {
    std::vector<Complex> x(slopes_.terms.size());
    x[row] = 1.0;
    solve({0.0, frequency}, x);
    Complex sum = 0.0;
    for (std::size_t u = 0; u < x.size(); ++u) sum += x[u] * slopes_.terms[u][0][place_of(term)];
    return std::abs(sum);
  }

 private:
  const LocalSlopes& slopes_;
  FrequencyResponse& households_;
};

struct Roots {
  // Zeros less poles in the left half-plane.
  int stable = 0;
  Complex cycle;
};

// By the argument principle. Along the axis the phase is followed; on the arc that closes it, the
// determinant is a power of s. Passing a root, the phase turns at one over its distance.
Roots find_roots(const Symbol& symbol, double slowest, double fastest) {
  Complex last = symbol({0.0, slowest}), cycle;
  double sharpest = kLeastSharpness;
  double phase = std::remainder(std::arg(last), kPi), stride = 0.5, best = 0.5;
  // Sums of halved strides are exact, so later counts meet the same frequencies.
  for (double position = 0.0; slowest * std::exp(position) < fastest;) {
    const double frequency = slowest * std::exp(position);
    const Complex next = symbol({0.0, slowest * std::exp(position + stride)});
    const Complex change = std::log(next / last);
    if (std::abs(change.imag()) > 0.8 && stride > 1e-4) {
      stride *= 0.5;
      continue;
    }
    const double count = (phase + 0.5 * change.imag()) / kPi + 0.5 * change.real() / stride;
    // Near a root the power has not yet settled, and the count is far from a whole number.
    if (frequency > 0.1 * fastest &&
        std::abs(std::remainder(count, 1.0)) < std::abs(std::remainder(best, 1.0)))
      best = count;
    if (std::abs(change.imag()) > sharpest * stride) {
      sharpest = std::abs(change.imag()) / stride;
      cycle = frequency * std::exp(0.5 * stride) * Complex(-stride / change.imag(), 1.0);
    }
    phase += change.imag();
    position += stride;
    stride = std::min(2.0 * stride, 0.5);
    last = next;
  }
  return {static_cast<int>(std::lround(best)), cycle};
}

// The one equation that reads this mean, if there is just one.
int sole_reader(const Equations& equations, const LocalSlopes& slopes, Mean mean) {
  const auto place = std::find(equations.reads.begin(), equations.reads.end(), mean);
  if (place == equations.reads.end()) return kNoEquation;
  const Point& rows = slopes.by_mean[place - equations.reads.begin()];
  const auto reads = [](double slope) { return slope != 0.0; };
  if (std::count_if(rows.begin(), rows.end(), reads) != 1) return kNoEquation;
  return static_cast<int>(std::find_if(rows.begin(), rows.end(), reads) - rows.begin());
}

// Of the equations that read consumption, the one that it weighs most in.
int main_use_of_goods(const Equations& equations, const LocalSlopes& slopes,
                      const EquationRoles& roles) {
  int found = kNoEquation;
  double heaviest = 0.0;
  for (std::size_t m = 0; m < equations.reads.size(); ++m) {
    for (int row = 0; row < equations.size() && equations.reads[m] == kConsumption; ++row) {
      const double weight = std::abs(slopes.by_mean[m][row]) / roles.level_sizes[row];
      if (weight > heaviest) heaviest = weight, found = row;
    }
  }
  return found;
}

struct Clearing {
  int row;
  double size;
  bool in_goods;
};

// Where only substitution can meet an equation, the rate moves with the slope of consumption, and
// so with the second derivative of assets. Interest from outside can blur that to the first.
bool needs_substitution(const Symbol& symbol, const Clearing& clearing, double unit,
                        double bond_frequency) {
  const auto rate = [&](double frequency) {
    return symbol.response(&Terms::r, clearing.row, frequency);
  };
  const auto derivatives = [&](double frequency) {
    return std::log2(rate(frequency) / rate(0.5 * frequency)) + (clearing.in_goods ? 1.0 : 0.0);
  };
  const double brisk = std::min(bond_frequency, 20.0 * unit);
  // Where a rule fixes the rate, its response is rounding, with any power.
  if (!(rate(brisk) * clearing.size > 1e-6 * unit)) return false;
  const bool moves_wage = symbol.response(&Terms::w, clearing.row, brisk) > 1e-9 * rate(brisk);
  const double least = clearing.in_goods || moves_wage ? 1.5 : 0.7;
  // A cycle of prices and demand steepens the response near its own frequency, but not beyond.
  return derivatives(brisk) > least && derivatives(bond_frequency) > (moves_wage ? least : 0.7) &&
         derivatives(kFastest * unit) > 0.7;
}

}  // namespace

EquationRoles find_roles(const Equations& equations, const Point& steady_unknowns,
                         FrequencyResponse& households, double bond_frequency) {
  const Means& means = households.means;
  const LocalSlopes slopes(equations, steady_unknowns, means, households.asset_scale);
  EquationRoles roles;
  size_up(equations, slopes, means, roles);

  const TermsByType terms = equations.terms(steady_unknowns)[0];
  const double unit = rate_unit(terms);
  const Symbol symbol(slopes, households);

  // By households' budgets, an excess of goods is (s - r) times one of assets.
  const int goods = main_use_of_goods(equations, slopes, roles);
  const double r = (1.0 - terms[0].capital_tax) * terms[0].r;
  if (goods != kNoEquation && r > kSlowest * unit &&
      std::abs(symbol(r)) < 0.01 * std::abs(symbol({r, r}))) {
    roles.goods_market = goods;
    roles.drift = r;
  }

  const int assets = sole_reader(equations, slopes, kAssets);
  const int clearing = assets != kNoEquation ? assets : goods;
  const double frequency = std::min(bond_frequency, kFastest * unit);
  if (clearing != kNoEquation &&
      needs_substitution(symbol, {clearing, roles.level_sizes[clearing], clearing == goods}, unit,
                         frequency)) {
    roles.bond_market = clearing;
  }

  // Each stock that is free to start anywhere needs one stable root.
  const auto count = [](const std::vector<bool>& x) {
    return static_cast<int>(std::count(x.begin(), x.end(), true));
  };
  const int free_stocks = count(equations.is_state) - count(roles.binds_stocks) -
                          (roles.goods_market != kNoEquation ? 1 : 0);
  const double fastest = roles.bond_market != kNoEquation ? frequency : kFastest * unit;
  const Roots roots = find_roots(symbol, kSlowest * unit, fastest);
  roles.spare_paths = roots.stable - free_stocks;
  roles.cycle = roots.cycle;
  return roles;
}

}  // namespace hact
