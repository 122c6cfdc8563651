#include "core/dynamics/state_parts.h"

#include <algorithm>
#include <cmath>

#include "core/dynamics/local_market.h"

namespace hact {
namespace {

// A link is a sum of levels, by variable, that equations keep at zero.
class Links {
 public:
  Links(const Equations& equations, const Scales& scales)
      : equations_(equations),
        scales_(scales),
        system_(Equations::jacobian(equations.system, Equations::at_rest(equations.centre))),
        rows_(algebraic_rows(equations)),
        is_differentiated_(equations.variables()) {
    for (const int input : equations.system.inputs()) {
      if (is_derivative(input)) is_differentiated_[variable_of(input)] = true;
    }
    // An equation among states alone gives the derivative of one from those of the others.
    for (const int row : rows_) {
      const Series link = link_of(row);
      const auto is_jump = [&](int v) { return link[v] != 0.0 && !is_state(v); };
      if (std::any_of(equations.unknowns.begin(), equations.unknowns.end(), is_jump)) continue;
      for (const int v : equations.unknowns)
        is_differentiated_[v] = is_differentiated_[v] || link[v] != 0.0;
    }
  }

  // Those between states and variables whose derivatives are read, with all others eliminated.
  std::vector<Series> of_differentiated() const {
    SumRows plain(rows_.size());
    Series row_sizes, column_sizes;
    for (const int row : rows_) row_sizes.push_back(scales_.of_equation[row]);
    for (const int v : equations_.unknowns) {
      if (is_state(v) || is_differentiated_[v]) continue;
      column_sizes.push_back(scales_.of_variable[v]);
      for (std::size_t k = 0; k < rows_.size(); ++k)
        plain[k].emplace_back(system_[rows_[k]][level_of(v)]);
    }
    std::vector<Series> links;
    for (const Dependence& found : dependent_equations(plain, row_sizes, column_sizes)) {
      Series& link = links.emplace_back(equations_.variables());
      for (std::size_t k = 0; k < rows_.size(); ++k)
        add_cancelling(link, found.weights[k], link_of(rows_[k]));
    }
    return links;
  }

  // The equations that hold a state whose derivative is neither read nor in one of `parts`.
  std::vector<Series> of_unread_states(const std::vector<StatePart>& parts) const {
    const auto is_unread = [&](int v) {
      return is_state(v) && !is_differentiated_[v] &&
             std::none_of(parts.begin(), parts.end(),
                          [&](const StatePart& part) { return part.loadings.count(v) > 0; });
    };
    std::vector<Series> links;
    for (const int row : rows_) {
      const Series link = link_of(row);
      if (std::any_of(equations_.unknowns.begin(), equations_.unknowns.end(),
                      [&](int v) { return link[v] != 0.0 && is_unread(v); }))
        links.push_back(link);
    }
    return links;
  }

  // Gauss-Jordan elimination, in which each link that has a state is solved for one variable.
  void solve(std::vector<Series> links, std::vector<StatePart>& parts) const {
    std::vector<int> pivots(links.size(), -1);
    for (std::size_t k = 0; k < links.size(); ++k) {
      if (pivots[k] >= 0 || (pivots[k] = pivot_of(links[k], parts)) < 0) continue;
      for (std::size_t other = 0; other < links.size(); ++other) {
        if (other != k)
          add_cancelling(links[other], -links[other][pivots[k]] / links[k][pivots[k]], links[k]);
      }
      k = -1;  // Earlier links may have gained a state.
    }
    for (std::size_t k = 0; k < links.size(); ++k) {
      if (pivots[k] < 0) continue;
      StatePart& part = parts.emplace_back(StatePart{pivots[k], {}});
      for (const int v : equations_.unknowns) {
        if (is_state(v) && links[k][v] != 0.0)
          part.loadings[v] = -links[k][v] / links[k][pivots[k]];
      }
    }
  }

 private:
  bool is_state(int variable) const { return equations_.roles[variable] == Role::kState; }

  Series link_of(int row) const {
    Series link(equations_.variables());
    for (const int v : equations_.unknowns) {
      const double entry = system_[row][level_of(v)];
      if (std::abs(entry) * scales_.of_variable[v] > kSteadyZero * scales_.of_equation[row])
        link[v] = entry;
    }
    return link;
  }

  // The value of a stock is in proportion to the stock, and its price is not. So this is the
  // variable whose elasticity in the states is nearest to 1, or -1 if the link has no use.
  int pivot_of(const Series& link, const std::vector<StatePart>& parts) const {
    bool has_state = false;
    double held = 0.0, nearest = INFINITY;
    for (const int v : equations_.unknowns) {
      has_state = has_state || (is_state(v) && link[v] != 0.0);
      held += is_state(v) ? link[v] * equations_.centre[v] : 0.0;
    }
    int pivot = -1;
    for (const int v : equations_.unknowns) {
      const auto is_own = [&](const StatePart& part) { return part.variable == v; };
      if (!has_state || link[v] == 0.0 || is_state(v) || !is_differentiated_[v] ||
          std::any_of(parts.begin(), parts.end(), is_own))
        continue;
      const double gap = std::abs(held / (link[v] * equations_.centre[v]) + 1.0);
      if (pivot < 0 || gap < nearest) pivot = v, nearest = std::isnan(gap) ? INFINITY : gap;
    }
    return pivot;
  }

  const Equations& equations_;
  const Scales& scales_;
  Jacobian system_;
  std::vector<int> rows_;
  std::vector<bool> is_differentiated_;
};

}  // namespace

std::vector<int> algebraic_rows(const Equations& equations) {
  std::vector<int> rows;
  for (int row = 0; row < equations.size(); ++row) {
    const std::vector<int> inputs = equations.system.inputs_of(row);
    if (std::none_of(inputs.begin(), inputs.end(), [&](int input) {
          return is_derivative(input) || equations.roles[variable_of(input)] >= Role::kStock;
        }))
      rows.push_back(row);
  }
  return rows;
}

std::vector<StatePart> find_state_parts(const Equations& equations, const Scales& scales) {
  std::vector<StatePart> parts;
  if (std::count(equations.roles.begin(), equations.roles.end(), Role::kState) == 0) return parts;
  const Links links(equations, scales);
  links.solve(links.of_differentiated(), parts);
  links.solve(links.of_unread_states(parts), parts);
  return parts;
}

}  // namespace hact
