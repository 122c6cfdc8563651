#pragma once

#include <optional>
#include <vector>

namespace hact {

using Nodes = std::vector<double>;

// Nodes are lower + span * t^power for even t, or with a `knee` lower + knee * sinh(s)^2 for even
// s, which is quadratic near the limit and geometric beyond the knee.
struct GridSpec {
  double lower = 0.0;
  std::optional<double> upper;  // Empty where the solver is to choose.
  int nodes = 0;
  std::optional<double> power;  // Likewise. With an upper bound and no knee, it is 2.
  std::optional<double> knee = {};
  bool node_at_zero = false;  // If so, nodes close in on zero from both sides, as on the limit.
  bool has_tail = false;      // If so, steps in s lengthen far out, where policies are linear.
  int loosenings = 0;  // Of the limit with which a life cycle's nodes move; see terms_by_age().
};

// `grid` must have an upper bound. Fails if rounding makes two nodes coincide.
Nodes make_nodes(const GridSpec& grid);

// The same nodes, continued to `upper` at the relative spacing of the last cell.
Nodes extend_nodes(Nodes nodes, double upper);

inline constexpr std::size_t kCoarsening = 4;

// Every fourth node and both ends, or nothing if the nodes are few already.
std::optional<Nodes> coarsen(const Nodes& nodes);

}  // namespace hact
