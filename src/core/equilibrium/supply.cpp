#include "core/equilibrium/supply.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hact {

Supply::Supply(const Types& placed, const Market& prices)
    : types(placed), market(prices), population(placed), reads_(market.reads()) {
  if (std::count(reads_.begin(), reads_.end(), kAssets) == 0) reads_.push_back(kAssets);
}

Point Supply::excess_at(const Point& unknowns, const Control& control, double stride) {
  const TermsByType terms = market.terms(unknowns);
  std::vector<std::vector<double>> numbers;
  if (unknowns.size() > 1) {
    std::transform(terms.begin(), terms.end(), std::back_inserter(numbers), flatten);
    numbers.push_back({control.tol_value});
  }
  if (numbers.empty() || numbers != solved_terms_) {
    solved_terms_.clear();
    population.solve(terms, control, stride);
    means = population.means(reads_);
    solved_terms_ = std::move(numbers);
  }
  return market.excess(unknowns, means);
}

Trial Supply::try_rate(double r, const Control& control) {
  // The value is extrapolated linearly in r, unless that would reach far beyond the last two rates.
  const int solutions = std::exchange(solutions_, 0);
  const double stride = solutions < 2 ? 0.0 : (r - rate_) / (rate_ - earlier_rate_);
  const bool near =
      std::abs(stride) <= 1.5 && std::abs(rate_ - earlier_rate_) < 0.1 * market.units()[0];
  const double excess = excess_at({r}, control, near ? stride : 0.0)[0];
  solutions_ = solutions + 1;
  earlier_rate_ = std::exchange(rate_, r);

  if (excess * trial_.excess < 0.0) {
    for (int type = 0; type < population.size(); ++type) population[type].keep_previous_mass();
    opposite_excess_ = trial_.excess;
  }
  trial_ = {excess, population.asset_scale(means)};
  return trial_;
}

// A grid can hold households at a node where they would drift on slowly. Assets then jump at the
// rate that frees them. The distributions on both sides are stationary at that rate, and so is the
// mixture of them that clears the market.
double Supply::clear_at_last_rate(const Control& control) {
  population.verify();
  // On very fine grids, rounding alone makes steps of this size.
  if (Trial{0.01 * trial_.excess, trial_.size}.is_small(control)) return trial_.excess;
  const double share = trial_.excess / (trial_.excess - opposite_excess_);
  for (int type = 0; type < population.size(); ++type) population[type].mix_with_kept_mass(share);
  means = population.means(reads_);
  const Trial mixed{market.excess({rate_}, means)[0], trial_.size};
  const Failure jump("excess_jumps",
                     {{"r", rate_}, {"excess", trial_.excess}, {"other", opposite_excess_}});
  if (!mixed.is_small(control)) throw Failure(jump);
  try {
    // The two policies differ where saving is near zero, by about the root of the HJB tolerance.
    population.verify(1e-6);
  } catch (const Stall&) {
    throw Failure(jump);
  }
  return mixed.excess;
}

}  // namespace hact
