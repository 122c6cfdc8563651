#include "core/model/grid.h"

#include <algorithm>
#include <cmath>

#include "core/math/failure.h"

namespace hact {
namespace {

constexpr double kLeastDebt = 1e-12;   // Relative to the top, a limit this near zero is zero.
constexpr double kLeastStep = 1e-100;  // Of the span: powers of a smaller step would underflow.
constexpr std::size_t kFewestNodes = 24;
// However long its tail, a grid starts as fine as one whose s ends here.
constexpr double kNearReach = 3.0;
constexpr double kPi = 3.141592653589793;

// Adds the nodes after `from`, up to `to`.
void add_rising_steps(const GridSpec& grid, double from, double to, int cells, Nodes& nodes) {
  const double step = 1.0 / cells, power = grid.power.value_or(2.0);
  const double end = grid.knee ? std::asinh(std::sqrt((to - from) / *grid.knee)) : 0.0;
  const double near = grid.has_tail ? std::min(1.0, kNearReach / end) : 1.0;
  for (int i = 1; i <= cells; ++i) {
    const double position = i == cells ? 1.0 : i * step;
    double share = position;
    if (grid.knee) {
      const double growth =
          std::expm1(2.0 * end * position * (near + (1.0 - near) * position * position));
      share =
          i == cells ? 1.0 : *grid.knee * growth * growth / (4.0 * (1.0 + growth) * (to - from));
    } else if (power != 1.0) {
      share = power == 2.0 ? position * position : std::pow(position, power);
    }
    nodes.push_back(from + (to - from) * share);
  }
}

// The number of cells below zero that makes them as fine there as above. It is a number of 25ths,
// so that the grids of refine() are nested.
int cells_in_debt(const GridSpec& grid, double upper) {
  const double below = 0.5 * kPi * std::sqrt(-grid.lower);
  const double above =
      grid.knee ? std::sqrt(*grid.knee) *
                      std::min(std::asinh(std::sqrt(upper / *grid.knee)), 2.0 * kNearReach)
                : std::sqrt(upper);
  const double share = std::clamp(std::round(25.0 * below / (below + above)), 1.0, 15.0) / 25.0;
  return std::max(static_cast<int>(std::lround(share * (grid.nodes - 1))), 1);
}

}  // namespace

Nodes make_nodes(const GridSpec& grid) {
  const double upper = grid.upper.value_or(grid.lower);
  Nodes nodes{grid.lower};
  nodes.reserve(grid.nodes);
  if (grid.node_at_zero && grid.lower < -kLeastDebt * upper && upper > 0.0) {
    const int cells = cells_in_debt(grid, upper);
    for (int i = cells - 1; i > 0; --i) {
      nodes.push_back(grid.lower * std::pow(std::sin(0.5 * kPi * i / cells), 2));
    }
    nodes.push_back(0.0);
  }
  add_rising_steps(grid, nodes.back(), upper, grid.nodes - static_cast<int>(nodes.size()), nodes);
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    if (nodes[i] - nodes[i - 1] > kLeastStep * (upper - grid.lower)) continue;
    throw Failure("coincident_nodes", {{"n", grid.nodes}, {"power", grid.power.value_or(2.0)}});
  }
  return nodes;
}

Nodes extend_nodes(Nodes nodes, double upper) {
  const double lower = nodes.front();
  const double last_step = nodes.back() - nodes[nodes.size() - 2];
  const double growth = last_step / (nodes.back() - lower);
  while (nodes.back() < upper) nodes.push_back(nodes.back() + growth * (nodes.back() - lower));
  return nodes;
}

std::optional<Nodes> coarsen(const Nodes& nodes) {
  if (nodes.size() < kCoarsening * kFewestNodes) return std::nullopt;
  Nodes coarse;
  coarse.reserve(nodes.size() / kCoarsening + 2);
  for (std::size_t i = 0; i + 2 < nodes.size(); i += kCoarsening) coarse.push_back(nodes[i]);
  coarse.push_back(nodes.back());
  return coarse;
}

}  // namespace hact
