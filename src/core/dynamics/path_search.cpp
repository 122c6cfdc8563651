#include "core/dynamics/path_search.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/equilibrium/feasible_rates.h"
#include "core/math/row_solver.h"
#include "core/model/feasibility.h"

namespace hact {
namespace {

constexpr int kMostIterations = 100;

// A limit that cuts short this many steps in a row is what keeps the market from clearing.
constexpr int kMostBlockedSteps = 8;

// The Jacobians only steer, so they need no more digits than this.
constexpr double kSteeringTolerance = 1e-4;

constexpr double kMostSlack = 1e-5;

struct Iterate {
  Series unknowns;
  DatedMeans means;
  Series excess;
};

class PathSearch {
 public:
  PathSearch(PopulationPath& households, const PathMarket& market, const Control& control)
      : households_(households),
        market_(market),
        control_(control),
        reads_(market.reads()),
        units_(market.units()),
        count_(static_cast<int>(units_.size())),
        dates_(market.grid.dates()) {}

  // Far from clearing, households need be solved only to this tolerance.
  double slack = 0.0;

  DatedTerms terms_at(const Series& unknowns) const {
    return with_path_effects(market_.terms(unknowns), market_.grid);
  }

  Iterate evaluate(Series unknowns) {
    Control control = control_;
    control.tol_value = std::max(control_.tol_value, slack);
    households_.solve(terms_at(unknowns), market_.revaluation(unknowns), control);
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

  void steer_from(const Population& steady, const Point& final_unknowns) {
    LinearPopulation linear(steady, reads_, market_.grid, {kSteeringTolerance}, control_.poll);
    jacobians_ = household_jacobians(linear, market_, final_unknowns);
  }

  // By one pass for each date and unknown, which is slow but rarely needed.
  void measure_jacobians(Iterate& at) {
    slack = 0.0;
    at = evaluate(at.unknowns);
    for (int u = 0; u < count_; ++u) {
      for (int s = 0; s < dates_ && !jacobians_[u].empty(); ++s) {
        for (const double step : {1e-5 * units_[u], -1e-5 * units_[u]}) {
          Series moved = at.unknowns;
          moved[s * count_ + u] += step;
          const std::vector<std::optional<Failure>> found = obstacles(moved);
          const std::optional<Iterate> trial = found[s] ? std::nullopt : attempt(moved);
          if (!trial) continue;
          for (std::size_t m = 0; m < reads_.size(); ++m) {
            for (int t = 0; t < dates_; ++t) {
              jacobians_[u][m](s, t) = (trial->means[t][reads_[m]] - at.means[t][reads_[m]]) / step;
            }
          }
          break;
        }
      }
    }
  }

  Field system_at(const Iterate& at) const {
    return assemble(market_.slopes(at.unknowns, at.means), jacobians_, reads_, dates_);
  }

  // Moves from allowed unknowns towards `to`, stopping short at each date where that is not
  // allowed. Returns the first such date's obstacle.
  std::optional<Failure> keep_feasible(const Series& from, Series& to) const {
    const std::vector<std::optional<Failure>> blocked = obstacles(to);
    const auto first =
        std::find_if(blocked.begin(), blocked.end(), [](const auto& x) { return x.has_value(); });
    if (first == blocked.end()) return std::nullopt;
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
    return *first;
  }

  // Broyden's update: the least change to the Jacobians that explains the last step.
  void learn(const Iterate& from, const Iterate& to) {
    std::vector<Series> steps(count_, Series(dates_));
    double squared_length = 0.0;
    for (int u = 0; u < count_; ++u) {
      for (int k = 0; k < dates_ && !jacobians_[u].empty(); ++k) {
        steps[u][k] = to.unknowns[k * count_ + u] - from.unknowns[k * count_ + u];
        squared_length += std::pow(steps[u][k] / units_[u], 2);
      }
    }
    for (std::size_t m = 0; m < reads_.size() && squared_length > 0.0; ++m) {
      for (int t = 0; t < dates_; ++t) {
        double surprise = to.means[t][reads_[m]] - from.means[t][reads_[m]];
        for (int u = 0; u < count_; ++u) {
          for (int s = 0; s < dates_ && !jacobians_[u].empty(); ++s)
            surprise -= jacobians_[u][m](s, t) * steps[u][s];
        }
        for (int u = 0; u < count_; ++u) {
          const double weight = surprise / (squared_length * units_[u] * units_[u]);
          for (int s = 0; s < dates_ && !jacobians_[u].empty(); ++s)
            jacobians_[u][m](s, t) += weight * steps[u][s];
        }
      }
    }
  }

 private:
  std::vector<std::optional<Failure>> obstacles(const Series& unknowns) const {
    const DatedTerms terms = terms_at(unknowns);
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
  const PathMarket& market_;
  const Control& control_;
  MeanList reads_;
  Point units_;
  int count_;
  int dates_;
  HouseholdJacobians jacobians_;
};

}  // namespace

ClearedPath clear_path(PopulationPath& households, const PathMarket& market,
                       const Population& steady, const Point& final_unknowns, Series guess,
                       const Control& control, const Progress& progress) {
  const double scale = steady.asset_scale(steady.means({kAssets, kIlliquid}));
  const double tolerance = rate_tolerance(households.types, control) * scale;
  PathSearch search(households, market, control);
  search.slack = kMostSlack;
  require_feasible_dates(households.types, search.terms_at(guess), market.grid);
  Iterate current = search.evaluate(std::move(guess));
  bool measured = false;
  int blocked = 0, setbacks = 0;
  // The largest change of an unknown in one step, in its units.
  double radius = 2.0;
  for (int iteration = 0;; ++iteration) {
    if (search.slack > control.tol_value &&
        largest_size(current.excess) < std::max(tolerance, 1e-4 * search.slack * scale)) {
      search.slack = 0.0;
      current = search.evaluate(current.unknowns);
    }
    const double worst = largest_size(current.excess);
    search.slack = std::min(search.slack, 0.01 * worst / scale);
    if (worst < 1e3 * tolerance || setbacks > 0) search.slack = 0.0;
    progress(iteration, worst);
    if (worst <= tolerance) return {current.unknowns, current.excess, iteration, tolerance};
    const auto furthest =
        std::max_element(current.excess.begin(), current.excess.end(),
                         [](double a, double b) { return std::abs(a) < std::abs(b); });
    const auto condition = (furthest - current.excess.begin()) % std::size(final_unknowns);
    const Stall stall("transition_limit",
                      {{"iterations", iteration}, {"excess", worst}, {"condition", condition + 1}});
    if (iteration >= std::min(control.max_iterations, kMostIterations) || radius < 1e-13) {
      throw Stall(stall);
    }
    if (iteration == 0) search.steer_from(steady, final_unknowns);
    if (setbacks >= 6 && !measured) {
      search.measure_jacobians(current);
      measured = true;
      setbacks = 0;
    }

    const RowSolver system(search.system_at(current));
    const Series step = system.solve(current.excess);
    const double longest = largest_size(search.in_units(step));
    if (!std::isfinite(longest)) throw Stall(stall);
    const double length = std::min(1.0, radius / longest);
    Series unknowns = current.unknowns;
    for (std::size_t k = 0; k < unknowns.size(); ++k) unknowns[k] -= length * step[k];
    const std::optional<Failure> blocker = search.keep_feasible(current.unknowns, unknowns);
    blocked = blocker ? blocked + 1 : 0;
    if (blocker && blocked >= kMostBlockedSteps) throw Failure(*blocker);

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
      measured = false;
      radius *= 2.0;
    } else {
      radius = (measured ? 0.25 : 0.5) * length * longest;
      setbacks += 2;
    }
  }
}

}  // namespace hact
