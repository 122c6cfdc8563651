#include "core/scheme/value.h"

namespace hact {

namespace {

// The rise of the log up to this share of a cell across which its exponential is linear.
double rise_to(double share, double rise) {
  if (share > 1.0 || rise > 0.01) return std::log1p(share * std::expm1(rise));
  return share * rise * (1.0 + 0.5 * (1.0 - share) * rise * (1.0 + (1.0 - 2.0 * share) * rise / 3));
}

}  // namespace

void interpolate(const Nodes& from, const Value& known, const Model& to, Value& result) {
  const int last_cell = static_cast<int>(from.size()) - 2;
  int cell = 0;
  for (int i = 0; i < result.level.nodes(); ++i) {
    while (cell < last_cell && from[cell + 1] < to.wealth[i]) ++cell;
    const double share = (to.wealth[i] - from[cell]) / (from[cell + 1] - from[cell]);
    for (int j = 0; j < result.level.rows(); ++j) {
      result.level(i, j) = known.level(cell, j);
      result.remainder(i, j) = known.remainder(cell, j);
      const double rise = known.rise(cell, j);
      result.add(i, j, to.order == 1 ? share * rise : rise_to(share, rise));
    }
  }
}

}  // namespace hact
