#include "core/dynamics/path_search.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/dynamics/path_interest.h"
#include "core/equilibrium/feasible_rates.h"
#include "core/math/rows.h"
#include "core/model/feasibility.h"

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

// The Jacobians only steer, so they need no more digits than this.
constexpr double kSteeringTolerance = 1e-4;

// Far from clearing, households need be solved only to this tolerance.
constexpr double kMostSlack = 1e-5;

struct Iterate {
  Series unknowns;
  DatedMeans means;
  Series excess;
};

class PathSearch {
 public:
  PathSearch(PopulationPath& households, const EquationPath& market, const DatedTerms& own,
             const Economy& last, const Control& control)
      : households_(households),
        market_(market),
        own_(own),
        last_(last),
        control_(control),
        reads_(last.market->reads()),
        count_(market.equations.size()),
        dates_(market.grid.dates()) {
    for (const int variable : market.equations.unknowns)
      units_.push_back(market.scales.of_variable[variable]);
    if (market.structure.has_prices || market.structure.has_impulses)
      interest_.emplace(last, market.grid);
  }

  double slack = kMostSlack;

  Iterate evaluate(Series unknowns) {
    Control control = control_;
    control.tol_value = std::max(control_.tol_value, slack);
    households_.solve(terms_along(market_, unknowns, own_),
                      market_.revaluation(market_.faced(unknowns)), control);
    DatedMeans means = households_.means(reads_);
    Series excess = market_.excess(unknowns, means);
    return {std::move(unknowns), std::move(means), std::move(excess)};
  }

  // A wild step can defeat the household's solver; a shorter one need not.
  std::optional<Iterate> attempt(Series unknowns) {
    try {
      Iterate trial = evaluate(std::move(unknowns));
      if (std::isfinite(norm(trial.excess))) return trial;
    } catch (const Stall&) {
    }
    return std::nullopt;
  }

  Series in_units(Series change) const {
    for (std::size_t k = 0; k < change.size(); ++k) change[k] /= units_[k % count_];
    return change;
  }

  // A target for Z is learnt like a mean, from a Jacobian of zero.
  PathSystem system_at(const Iterate& at) {
    if (!jacobians_) {
      Resolution resolution = last_.resolution();
      resolution.in_steps = kSteeringTolerance;
      LinearPopulation linear(last_.households, reads_, market_.grid, resolution, control_.poll);
      jacobians_.emplace(
          last_, *last_.market, linear, market_.grid,
          [&](const Economy::Effect& effect) { return linear.jacobians(effect.on_terms, reads_); });
      for (std::size_t mode = 0; mode < market_.structure.modes.size(); ++mode) {
        jacobians_->means.push_back(EquationPath::target(mode));
        for (std::vector<Field>& own : jacobians_->of) {
          if (!own.empty()) own.emplace_back(dates_, dates_);
        }
      }
    }
    if (interest_)
      interest_->update(market_.backed_stocks(at.unknowns, at.means), terms_at(at), *jacobians_);
    return {market_, market_.jacobian(at.unknowns, at.means), *jacobians_, control_.poll};
  }

  // At the dates where households cannot bear a guess, tries other interest rates.
  void repair(Series& guess) const {
    std::vector<std::optional<Failure>> blocked = obstacles(guess);
    if (first_of(blocked) == nullptr) return;
    const std::vector<Economy::Effect> effects = last_.effects(*last_.market);
    const auto slope = [](const Economy::Effect& x) { return x.on_terms[0][place_of(&Terms::r)]; };
    const auto mover = std::find_if(effects.begin(), effects.end(),
                                    [&](const auto& x) { return slope(x) != 0.0; });
    if (mover == effects.end()) throw Failure(*first_of(blocked));
    const auto u = mover - effects.begin();
    for (const double shift : {-0.1, 0.1, -0.3, 0.3, -1.0, 1.0, -3.0, 3.0, -10.0, 10.0}) {
      Series moved = guess;
      for (std::ptrdiff_t k = 0; k < dates_; ++k)
        moved[k * count_ + u] += shift * market_.scales.rate / slope(*mover);
      const std::vector<std::optional<Failure>> still = obstacles(moved);
      for (std::ptrdiff_t k = 0; k < dates_; ++k) {
        if (!blocked[k] || still[k]) continue;
        guess[k * count_ + u] = moved[k * count_ + u];
        blocked[k].reset();
      }
    }
    if (const Failure* failure = first_of(blocked)) throw failure->with("every_rate", 1.0);
  }

  // Moves from allowed unknowns towards `to`, stopping short at each date where that is not
  // allowed. Returns the first such date's obstacle.
  std::optional<Failure> keep_feasible(const Series& from, Series& to) const {
    const std::vector<std::optional<Failure>> blocked = obstacles(to);
    if (first_of(blocked) == nullptr) return std::nullopt;
    const Series wanted = to;
    Series inside(dates_, 0.0);
    const auto move = [&](double extra, double share) {
      for (int k = 0; k < dates_ * count_; ++k) {
        if (blocked[k / count_])
          to[k] = from[k] + share * (inside[k / count_] + extra) * (wanted[k] - from[k]);
      }
    };
    for (int halving = 1; halving <= 20; ++halving) {
      const double width = std::ldexp(1.0, -halving);
      move(width, 1.0);
      const std::vector<std::optional<Failure>> still = obstacles(to);
      for (int k = 0; k < dates_; ++k) inside[k] += still[k] ? 0.0 : width;
    }
    move(0.0, 0.8);
    return *first_of(blocked);
  }

  // Broyden's update: the least change to the Jacobians that explains the last step.
  void learn(const Iterate& from, const Iterate& to) {
    std::vector<std::vector<Field>>& of = jacobians_->of;
    Table steps(count_, Series(dates_));
    double squared_length = 0.0;
    for (int u = 0; u < count_; ++u) {
      for (int k = 0; k < dates_ && !of[u].empty(); ++k) {
        steps[u][k] = to.unknowns[k * count_ + u] - from.unknowns[k * count_ + u];
        squared_length += std::pow(steps[u][k] / units_[u], 2);
      }
    }
    const DatedTerms terms = interest_ ? terms_at(to) : DatedTerms();
    for (std::size_t m = 0; m < jacobians_->means.size() && squared_length > 0.0; ++m) {
      const Mean mean = jacobians_->means[m];
      Series surprise = interest_ ? interest_->left_out(mean, to.means, terms) : Series(dates_);
      for (int t = 0; t < dates_; ++t)
        surprise[t] = to.means[t][mean] - from.means[t][mean] - surprise[t];
      for (int u = 0; u < count_; ++u) {
        if (!of[u].empty()) add_product(of[u][m], steps[u].data(), -1.0, surprise);
      }
      for (int u = 0; u < count_; ++u) {
        if (of[u].empty()) continue;
        const double weight = 1.0 / (squared_length * units_[u] * units_[u]);
        of[u][m].each([&](int s, int t) { of[u][m](s, t) += weight * surprise[t] * steps[u][s]; });
      }
    }
  }

  // Names the equation and the date that are furthest off.
  Stall stall(const Iterate& at, int iterations) const {
    const auto furthest = std::max_element(
        at.excess.begin(), at.excess.end(),
        [](double a, double b) { return !std::isnan(a) && !(std::abs(a) >= std::abs(b)); });
    const int condition = static_cast<int>(furthest - at.excess.begin());
    return Stall("transition_limit", {{"iterations", iterations},
                                      {"excess", std::abs(*furthest)},
                                      {"equation", market_.equations.rows[condition % count_] + 1},
                                      {"date", market_.grid.time(condition / count_)}});
  }

 private:
  DatedTerms terms_at(const Iterate& at) const { return terms_along(market_, at.unknowns, own_); }

  static const Failure* first_of(const std::vector<std::optional<Failure>>& failures) {
    for (const std::optional<Failure>& failure : failures) {
      if (failure) return &*failure;
    }
    return nullptr;
  }

  std::vector<std::optional<Failure>> obstacles(const Series& unknowns) const {
    const DatedTerms terms = terms_along(market_, unknowns, own_);
    std::vector<std::optional<Failure>> found(dates_);
    for (int k = 0; k < dates_; ++k) {
      for (std::size_t type = 0; type < terms[k].size() && !found[k]; ++type) {
        const auto cause = obstacle(households_.types[type], terms[k][type], kLimitMargin);
        if (cause) found[k] = cause->with("time", market_.grid.time(k));
      }
    }
    return found;
  }

  PopulationPath& households_;
  const EquationPath& market_;
  const DatedTerms& own_;
  const Economy& last_;
  const Control& control_;
  MeanList reads_;
  Series units_;
  int count_;
  int dates_;
  std::optional<HouseholdJacobians> jacobians_;
  std::optional<PathInterest> interest_;
};

}  // namespace

DatedTerms terms_along(const EquationPath& market, const Series& unknowns, DatedTerms own) {
  market.equations.face(market.faced(unknowns), own);
  return with_path_effects(std::move(own), market.grid);
}

ClearedPath clear_path(PopulationPath& households, const EquationPath& market,
                       const DatedTerms& own, const Economy& last, Series guess,
                       const Control& control, const Progress& progress) {
  const double tolerance = rate_tolerance(households.types, control);
  PathSearch search(households, market, own, last, control);
  search.repair(guess);
  Iterate current = search.evaluate(std::move(guess));
  int blocked = 0, setbacks = 0, halved_at = 0;
  double halved = INFINITY;
  // The largest change of an unknown in one step, in its units.
  double radius = 2.0;
  for (int iteration = 0;; ++iteration) {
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
    if (worst <= tolerance) return {current.unknowns, current.means, iteration, worst, tolerance};
    if (worst < 0.5 * halved) halved = worst, halved_at = iteration;
    const bool is_stuck = worst > kNear
                              ? setbacks >= kMostSetbacks || iteration >= halved_at + kPatience
                              : setbacks >= 3 * kMostSetbacks;
    if (iteration >= std::min(control.max_iterations, kMostIterations) || is_stuck)
      throw search.stall(current, iteration);

    const PathSystem system = search.system_at(current);
    const Series step = system.solve(current.excess);
    const double longest = largest_size(search.in_units(step));
    if (!std::isfinite(longest)) throw search.stall(current, iteration);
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

}  // namespace hact
