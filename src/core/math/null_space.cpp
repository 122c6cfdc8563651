#include "core/math/null_space.h"

#include <numeric>

namespace hact {

std::vector<Dependence> dependent_rows(SumRows rows, double cancelled, double negligible) {
  const int count = static_cast<int>(rows.size());
  SumRows weights(count, SumRow(count));
  for (int row = 0; row < count; ++row) weights[row][row] = 1.0;
  std::vector<int> left(count);
  std::iota(left.begin(), left.end(), 0);
  for (;;) {
    auto pivot = left.end();
    std::size_t column = 0;
    double largest = 0.0;
    for (auto row = left.begin(); row != left.end(); ++row) {
      for (std::size_t c = 0; c < rows[*row].size(); ++c) {
        Sum& entry = rows[*row][c];
        if (entry.vanishes(cancelled) || std::abs(entry.net) <= negligible) entry = 0.0;
        if (std::abs(entry.net) > largest) largest = std::abs(entry.net), pivot = row, column = c;
      }
    }
    if (pivot == left.end()) break;
    const int source = *pivot;
    left.erase(pivot);
    for (const int row : left) {
      const double multiplier = -rows[row][column].net / rows[source][column].net;
      add_row(rows[row], multiplier, rows[source]);
      add_row(weights[row], multiplier, weights[source]);
    }
  }
  std::vector<Dependence> found;
  for (const int row : left) {
    found.push_back({row, {}});
    for (const Sum& weight : weights[row])
      found.back().weights.push_back(weight.vanishes(cancelled) ? 0.0 : weight.net);
  }
  return found;
}

SumRows transposed(const SumRows& rows, std::size_t columns) {
  SumRows result(columns, SumRow(rows.size()));
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t c = 0; c < columns; ++c) result[c][row] = rows[row][c];
  }
  return result;
}

}  // namespace hact
