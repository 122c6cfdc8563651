#include "core/dynamics/impulses.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace hact {
namespace {

using Incidence = std::vector<std::vector<int>>;  // By row: its unknowns

// By variable: the row that determines it, or -1. Kuhn's method of augmenting paths.
std::vector<int> match_rows(const Incidence& rows, int variables) {
  std::vector<int> row_of(variables, -1);
  std::vector<bool> is_seen;
  const std::function<bool(int)> place = [&](int row) {
    for (const int v : rows[row]) {
      if (is_seen[v]) continue;
      is_seen[v] = true;
      if (row_of[v] >= 0 && !place(row_of[v])) continue;
      row_of[v] = row;
      return true;
    }
    return false;
  };
  for (std::size_t row = 0; row < rows.size(); ++row) {
    is_seen.assign(variables, false);
    place(static_cast<int>(row));
  }
  return row_of;
}

std::vector<bool> faced_variables(const Equations& equations) {
  std::vector<bool> is_faced(equations.variables());
  for (const FacedInput& faced : equations.faced_inputs)
    is_faced[faced.input] = is_faced[faced.input] || !faced.is_argument;
  return is_faced;
}

bool stands_alone(const MarketForm& form, std::size_t row, int variable) {
  if (row >= form.residuals.size()) return false;
  const Node& residual = form.graph.nodes[form.residuals[row]];
  return residual.op == Op::kSubtract &&
         std::any_of(residual.operands.begin(), residual.operands.end(), [&](int side) {
           return form.graph.nodes[side].op == Op::kInput &&
                  form.graph.nodes[side].index == variable;
         });
}

}  // namespace

Impulses::Impulses(const MarketForm& form, const Equations& equations, const Scales& scales,
                   const std::vector<Reading>& readings)
    : sizes_(scales.of_variable), rows_(equations.written.size()) {
  Series of_inputs = scales.of_inputs();
  for (const auto& [mean, v, slope] : readings)
    of_inputs[level_of(mean)] = sizes_[mean] += std::abs(slope) * sizes_[v];
  const std::vector<Partial> partials =
      equations.written.differentiate(Equations::at_rest(equations.centre), 1);
  Series largest(rows_.size());
  for (const Partial& x : partials)
    largest[x.output] = std::max(largest[x.output], std::abs(x.values[0]) * of_inputs[x.input]);
  for (const Partial& x : partials) {
    if (!(std::abs(x.values[0]) * of_inputs[x.input] > kSteadyZero * largest[x.output])) continue;
    const int v = variable_of(x.input);
    Row& row = rows_[x.output];
    (is_derivative(x.input) ? row.derivatives : row.levels)
        .emplace_back(v, x.values[0] * sizes_[v] / largest[x.output]);
  }
  // Such a mean is an unknown here, with an equation of its own.
  std::map<int, Row> of_means;
  for (const auto& [mean, v, slope] : readings) {
    Row& row = of_means.try_emplace(mean, Row{{{mean, -1.0}}, {}}).first->second;
    row.levels.emplace_back(v, slope * sizes_[v] / sizes_[mean]);
  }
  for (const auto& entry : of_means) rows_.push_back(entry.second);
  find_reports(equations, of_means);
  std::vector<bool> is_barred = faced_variables(equations);
  for (int v = form.unknowns(); v < equations.variables(); ++v) is_barred[v] = true;
  for (const auto& report : reports_) is_barred[report.second] = true;
  find_pure(form, is_barred);
}

// A variable only reports if neither households nor anything that is differentiated depends on it.
void Impulses::find_reports(const Equations& equations, const std::map<int, Row>& of_means) {
  const int count = equations.variables();
  const auto is_unknown = [&](int v) {
    return equations.roles[v] <= Role::kDefined || of_means.count(v) > 0;
  };
  std::vector<int> needed;
  for (const FacedInput& faced : equations.faced_inputs) {
    if (!faced.is_argument) needed.push_back(faced.input);
  }
  for (std::size_t stock = 0; stock < kStocks.size(); ++stock) {
    for (const int input : equations.faced.inputs_of(equations.factor_of(stock)))
      needed.push_back(variable_of(input));
  }
  const std::vector<int> behind_means = needed;
  Incidence incidence(rows_.size());
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    std::vector<int> read;
    for (const auto& term : rows_[row].levels) read.push_back(term.first);
    for (const auto& term : rows_[row].derivatives) {
      read.push_back(term.first);
      needed.push_back(term.first);
    }
    const auto is_mean = [&](int v) {
      return equations.roles[v] == Role::kMean || equations.roles[v] == Role::kStock;
    };
    if (std::any_of(read.begin(), read.end(), is_mean))
      read.insert(read.end(), behind_means.begin(), behind_means.end());
    std::copy_if(read.begin(), read.end(), std::back_inserter(incidence[row]), is_unknown);
  }
  const std::vector<int> row_of = match_rows(incidence, count);
  std::vector<bool> is_needed(count);
  while (!needed.empty()) {
    const int v = needed.back();
    needed.pop_back();
    if (is_needed[v]) continue;
    is_needed[v] = true;
    if (row_of[v] >= 0)
      needed.insert(needed.end(), incidence[row_of[v]].begin(), incidence[row_of[v]].end());
  }
  std::vector<int> place(count, -1);
  for (int v = 0; v < count; ++v) {
    if (is_needed[v] || row_of[v] < 0) continue;
    place[v] = static_cast<int>(reports_.size());
    reports_.emplace_back(row_of[v], v);
  }
  if (reports_.empty()) return;
  Square slopes(static_cast<int>(reports_.size()));
  for (const auto& [row, own] : reports_) {
    for (const auto& [v, slope] : rows_[row].levels) {
      if (place[v] >= 0) slopes(place[own], place[v]) = slope;
    }
  }
  report_slopes_.emplace(std::move(slopes));
}

void Impulses::find_pure(const MarketForm& form, const std::vector<bool>& is_barred) {
  std::vector<bool> is_pure(is_barred.size());
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    doubtful_.clear();
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      std::vector<int> others;
      for (const auto& term : rows_[row].levels) {
        if (!is_pure[term.first]) others.push_back(term.first);
      }
      if (others.size() != 1 || is_barred[others[0]]) continue;
      const bool is_defined = stands_alone(form, row, others[0]);
      (is_defined ? pure_ : doubtful_).emplace_back(static_cast<int>(row), others[0]);
      if (is_defined) is_pure[others[0]] = has_grown = true;
    }
  }
}

double Impulses::jump_in(const Row& row, const Table& variables, const Series& known) const {
  double sum = 0.0;
  for (const auto& [v, slope] : row.derivatives)
    sum += slope * variables[level_of(v)][0] / sizes_[v];
  for (const auto& [v, slope] : row.levels) sum += slope * known[v] / sizes_[v];
  return sum;
}

Series Impulses::weights(const Table& variables) const {
  Series found(sizes_.size());
  for (const auto& [row, own] : pure_) {
    const double jump = jump_in(rows_[row], variables, found);
    for (const auto& [v, slope] : rows_[row].levels) {
      if (v == own) found[v] = -jump * sizes_[v] / slope;
    }
  }
  if (!report_slopes_) return found;
  Series jumps;
  for (const auto& report : reports_)
    jumps.push_back(jump_in(rows_[report.first], variables, found));
  const Series solved = report_slopes_->solve(jumps);
  for (std::size_t k = 0; k < reports_.size(); ++k)
    found[reports_[k].second] = -solved[k] * sizes_[reports_[k].second];
  return found;
}

std::vector<int> Impulses::doubtful(const Table& variables) const {
  const Series known = weights(variables);
  std::vector<int> found;
  for (const auto& [row, own] : doubtful_) {
    const double move = largest_size(variables[level_of(own)]) / sizes_[own];
    if (std::abs(jump_in(rows_[row], variables, known)) > kSteadyZero * move) found.push_back(own);
  }
  return found;
}

}  // namespace hact
