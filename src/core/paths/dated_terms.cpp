#include "core/paths/dated_terms.h"

#include <utility>

#include "core/model/feasibility.h"

namespace hact {
namespace {

// Solves -x' = source(k) - decay(k) x backward from zero beyond the horizon.
template <class Source, class Decay>
Series discounted(const TimeGrid& grid, const Source& source, const Decay& decay) {
  Series x(grid.dates() + 2);
  for (int k = grid.dates() - 1; k >= 0; --k) {
    const Stride stride = grid.backward(k);
    x[k] =
        (stride.rate * stride.history(x[k + 1], x[k + 2]) + source(k)) / (stride.rate + decay(k));
  }
  x.resize(grid.dates());
  return x;
}

}  // namespace

DatedTerms with_path_effects(DatedTerms terms, const TimeGrid& grid) {
  for (std::size_t type = 0; type < terms.front().size(); ++type) {
    const auto discount = [&](int k) { return terms[k][type].discount(); };
    // Counting from the last date's annuity keeps a constant rate exact.
    const double last = discount(grid.dates() - 1);
    const Series surplus = discounted(
        grid, [&](int k) { return last - discount(k); }, discount);
    Series shifts(grid.dates());
    for (int k = 0; k < grid.dates(); ++k) shifts[k] = terms[k][type].limit_shift;
    for (int k = 0; k < grid.dates(); ++k) {
      terms[k][type].inverse_annuity = last / (1.0 + surplus[k]);
      terms[k][type].limit_speed = grid.slope(shifts, k);
    }
  }
  return terms;
}

Series weight_changes(const Series& changes, double discount, const TimeGrid& grid) {
  return discounted(
      grid, [&](int k) { return discount * changes[k]; }, [&](int) { return discount; });
}

Series time_derivative(const Series& levels, const TimeGrid& grid) {
  Series slopes(grid.dates());
  for (int k = 0; k < grid.dates(); ++k) slopes[k] = grid.slope(levels, k);
  return slopes;
}

void require_feasible_dates(const Types& types, const DatedTerms& terms, const TimeGrid& grid) {
  for (int k = 0; k < grid.dates(); ++k) {
    for (std::size_t type = 0; type < types.size(); ++type) {
      if (const auto cause = obstacle(types[type], terms[k][type]))
        throw cause->with("time", grid.time(k));
    }
  }
}

}  // namespace hact
