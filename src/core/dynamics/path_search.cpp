#include "core/dynamics/path_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/dynamics/path_steps.h"
#include "core/equilibrium/feasible_rates.h"
#include "core/math/rows.h"

namespace hact {
namespace {

constexpr int kMostIterations = 150;

// A search that is still further off than kNear gives up if so many iterations do not halve that.
constexpr int kPatience = 12;
constexpr double kNear = 1e-5;

// A failed step counts two setbacks, and a slow one counts one. After this many a smaller shock is
// the better way on.
constexpr int kMostSetbacks = 14;

// A limit that cuts short this many steps in a row is what keeps the market from clearing.
constexpr int kMostBlockedSteps = 8;

// Fewer nodes tell a change of means to about this share, so a round on them goes no further.
constexpr double kThinError = 3e-4;
// They are given up unless each round cuts the true excess to this share. Nor is a round of use
// where one step of Newton's method would do.
constexpr double kThinGain = 0.05;

using Iterate = PathSteps::Iterate;

// Newton's method, on the households that `search` has in use.
Iterate iterate_from(PathSteps& search, Iterate current, double tolerance, const Control& control,
                     const Progress& progress) {
  int blocked = 0, setbacks = 0, halved_at = search.iterations;
  double halved = INFINITY;
  // The largest change of an unknown in one step, in its units.
  double radius = 2.0;
  for (int& iteration = search.iterations;; ++iteration) {
    // Households' errors must stay well below the excess, and be gone before it is judged.
    if (search.slack > control.tol_value &&
        largest_size(current.excess) < std::max(tolerance, 1e-4 * search.slack)) {
      search.slack = 0.0;
      current = search.evaluate(current.unknowns);
    }
    const double worst = largest_size(current.excess);
    search.slack = std::min(search.slack, 0.01 * worst);
    if (worst < 1e3 * tolerance || setbacks > 0) search.slack = 0.0;
    progress(iteration, worst);
    if (worst <= tolerance) return current;
    if (worst < 0.5 * halved) halved = worst, halved_at = iteration;
    const bool is_stuck = worst > kNear
                              ? setbacks >= kMostSetbacks || iteration >= halved_at + kPatience
                              : setbacks >= 3 * kMostSetbacks;
    if (iteration >= std::min(control.max_iterations, kMostIterations) || is_stuck)
      throw search.stall(current);

    const PathSystem system = search.system_at(current);
    const Series step = system.solve(current.excess);
    const double longest = largest_size(search.in_units(step));
    if (!std::isfinite(longest)) throw search.stall(current);
    const double length = std::min(1.0, radius / longest);
    Series unknowns = current.unknowns;
    for (std::size_t k = 0; k < unknowns.size(); ++k) unknowns[k] -= length * step[k];
    const std::optional<Failure> blocker = search.keep_feasible(current.unknowns, unknowns);
    blocked = blocker ? blocked + 1 : 0;
    if (blocker && blocked >= kMostBlockedSteps) throw blocker->with("iterations", iteration);

    std::optional<Iterate> trial = search.attempt(std::move(unknowns));
    double shrinkage = 2.0;
    if (trial) {
      const double by_step =
          norm(search.in_units(system.solve(trial->excess))) / norm(search.in_units(step));
      shrinkage = std::min(norm(trial->excess) / norm(current.excess), by_step);
      if (shrinkage < 3.0) search.learn(current, *trial);
    }
    if (shrinkage < 1.0 || (trial && blocker)) {
      current = std::move(*trial);
      setbacks = shrinkage > 1.0 - 0.3 * length ? setbacks + 1 : std::max(setbacks - 1, 0);
      radius *= 2.0;
    } else {
      radius = 0.5 * length * longest;
      setbacks += 2;
    }
  }
}

// Defect correction: clears the market with households on fewer nodes, whose means are shifted by
// what they last differed from the true ones. Returns the last true iterate, unless it fails first.
std::optional<Iterate> iterate_thinly(PathSteps& search, const Series& guess, double tolerance,
                                      const Control& control, const Progress& progress) {
  try {
    search.use_thin(true);
    std::optional<Iterate> thin = search.at_rest(guess, tolerance);
    if (!thin) thin = search.evaluate(guess);
    for (double last = largest_size(thin->excess);;) {
      thin = iterate_from(search, *thin, std::max(0.3 * tolerance, kThinError * last), control,
                          progress);
      search.use_thin(false);
      search.slack = 0.0;
      const Iterate exact = search.evaluate(thin->unknowns);
      const double worst = largest_size(exact.excess);
      if (kThinGain * worst <= tolerance || !(worst < kThinGain * std::exchange(last, worst)))
        return exact;
      search.correct_thin(*thin, exact);
      search.use_thin(true);
      thin = exact;
    }
  } catch (const Failure&) {
    return std::nullopt;
  }
}

}  // namespace

ClearedPath clear_path(PopulationPath& households, const EquationPath& market,
                       const DatedTerms& own, const Economy& last, Series guess,
                       const Control& control, const Progress& progress) {
  const double tolerance = rate_tolerance(households.types, control);
  std::optional<PathSteps> search(std::in_place, households, market, own, last, control);
  search->repair(guess);
  std::optional<Iterate> start;
  if (search->prepare_thin()) {
    start = iterate_thinly(*search, guess, tolerance, control, progress);
    // What a failed search has learnt would mislead the next.
    if (!start) search.emplace(households, market, own, last, control);
  }
  if (!start) start = search->at_rest(guess, tolerance);
  if (!start) start = search->evaluate(std::move(guess));
  const Iterate found = iterate_from(*search, std::move(*start), tolerance, control, progress);
  return {found.unknowns, found.means, search->iterations, largest_size(found.excess), tolerance};
}

}  // namespace hact
