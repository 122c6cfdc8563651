#include "core/dynamics/isolated_roots.h"

#include <algorithm>
#include <complex>
#include <random>

namespace hact {
namespace {

// Roots are in units of the discount rate.
constexpr double kShift = 0.3719;  // No root, except by chance
constexpr double kSlowestRoot = 1e-4, kFastestRoot = 1e7;
constexpr double kSameRoot = 1e-6;  // Relative

// Lines of the system, which are all equations or all unknowns, in typical sizes. At the growth
// rate s a line is levels + s * slopes, and `ties` are its other entries.
struct Lines {
  SumRows ties;
  Table levels, slopes;
};

// Those of the combinations of lines, once random sums of their entries have made them square.
std::vector<std::complex<double>> projected_roots(const Lines& lines,
                                                  const std::vector<Dependence>& combinations,
                                                  unsigned seed) {
  const int count = static_cast<int>(combinations.size());
  const std::size_t entries = lines.levels[0].size();
  std::minstd_rand draws(seed);
  Table projection(entries, Series(count));
  for (Series& row : projection) {
    for (double& x : row) x = static_cast<double>(draws()) / std::minstd_rand::max() - 0.5;
  }
  Square shifted(count), slopes(count);
  for (int k = 0; k < count; ++k) {
    for (std::size_t entry = 0; entry < entries; ++entry) {
      double level = 0.0, slope = 0.0;
      for (std::size_t line = 0; line < lines.levels.size(); ++line) {
        level += combinations[k].weights[line] * lines.levels[line][entry];
        slope += combinations[k].weights[line] * lines.slopes[line][entry];
      }
      for (int other = 0; other < count; ++other) {
        shifted(k, other) += (level + kShift * slope) * projection[entry][other];
        slopes(k, other) += slope * projection[entry][other];
      }
    }
  }
  std::vector<std::complex<double>> roots;
  for (const std::complex<double> inverse : eigenvalues(shifted, slopes)) {
    if (std::abs(inverse) * kFastestRoot > 1.0) roots.push_back(kShift - 1.0 / inverse);
  }
  return roots;
}

// Whether a combination of lines without ties vanishes at a root on the side `sign` of the axis.
// Such a root is one of every projection.
bool has_isolated_root(const Lines& lines, double sign) {
  if (lines.levels.empty()) return false;
  const std::vector<Dependence> untied = dependent_rows(lines.ties, kMeantToCancel, kSteadyZero);
  if (untied.empty() || untied.size() > lines.levels[0].size()) return false;
  const auto first = projected_roots(lines, untied, 12345),
             second = projected_roots(lines, untied, 67890);
  return std::any_of(first.begin(), first.end(), [&](std::complex<double> root) {
    const auto is_same = [&](std::complex<double> other) {
      return std::abs(other - root) < kSameRoot * std::abs(root);
    };
    return sign * root.real() > kSlowestRoot && std::any_of(second.begin(), second.end(), is_same);
  });
}

}  // namespace

int isolated_winding(const LocalMarket& market) {
  const Equations& equations = market.equations;
  const Series sizes = market.scales.of_inputs();
  const auto scaled = [&](int row, int input) {
    return market.system[row][input] * sizes[input] / market.scales.of_equation[row];
  };
  Lines rows, jumps;
  for (int row = 0; row < equations.size(); ++row) {
    SumRow& ties = rows.ties.emplace_back();
    Series &levels = rows.levels.emplace_back(), &slopes = rows.slopes.emplace_back();
    for (const int v : equations.unknowns) {
      if (equations.roles[v] == Role::kJump) {
        ties.insert(ties.end(), {scaled(row, level_of(v)), scaled(row, derivative_of(v))});
      } else {
        levels.push_back(scaled(row, level_of(v)));
        slopes.push_back(scaled(row, derivative_of(v)));
      }
    }
    for (const Mean mean : equations.reads)
      ties.emplace_back(scaled(row, level_of(equations.variable_for(mean))));
  }
  if (has_isolated_root(rows, 1.0)) return -1;

  for (const int v : equations.unknowns) {
    if (equations.roles[v] != Role::kJump) continue;
    SumRow& ties = jumps.ties.emplace_back();
    Series &levels = jumps.levels.emplace_back(), &slopes = jumps.slopes.emplace_back();
    for (std::size_t j = 0; j < market.faced.size(); ++j) {
      const double unit = j < market.scales.of_faced.size() ? market.scales.of_faced[j] : 1.0;
      ties.emplace_back(market.faced[j][level_of(v)] * sizes[level_of(v)] / unit);
    }
    for (int row = 0; row < equations.size(); ++row) {
      levels.push_back(scaled(row, level_of(v)));
      slopes.push_back(scaled(row, derivative_of(v)));
    }
  }
  return has_isolated_root(jumps, -1.0) ? 1 : 0;
}

}  // namespace hact
