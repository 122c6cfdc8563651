#include "core/equilibrium/calibration.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/equilibrium/approach.h"
#include "core/equilibrium/joint_search.h"
#include "core/equilibrium/moving_grids.h"

namespace hact {
namespace {

// Steps that are lost in the error of the first grids, and of the later coarse ones.
constexpr double kFirstStep = 1e-2;
constexpr double kCoarseStep = 1e-3;
// Enough digits of households' means for slopes that serve the finer grids too.
constexpr double kCoarseValueTolerance = 1e-7;
// Shares of the misses that are not worth a step: on coarse grids, in a report of the closest
// values, and in a fit that is the answer.
constexpr double kRoughGain = 1e-2;
constexpr double kReportedGain = 1e-3;
constexpr double kFittedGain = 1e-9;
// Shares of them that a short step may still gain where a search ends, in those two cases.
constexpr double kReportedSlope = 1e-2;
constexpr double kFittedSlope = 1e-4;
constexpr double kCoarseError = 0.03;  // A miss that may be all the coarse grids' doing
constexpr double kSameMiss = 0.1;      // Relative: two rough descents that end so near have met.
// In refused steps. Statistics of coarse grids can be jagged, and targets that are far out of reach
// need no precise report, but a fit must get to its end.
constexpr int kCoarsePatience = 9;
constexpr int kFarPatience = 3;
constexpr int kPatience = 15;
constexpr int kFitPatience = 45;
constexpr int kMostRestarts = 4;
constexpr int kMostRegrids = 8;
constexpr int kMostRefits = 2;      // By then, two grids are calling for each other.
constexpr double kSameRoot = 0.02;  // In the market's units: above the tolerance of a rough search

// Two corners, and multiples of irrational numbers, which fill the cube evenly.
std::vector<Point> spread_places(std::size_t dimension) {
  std::vector<Point> places{Point(dimension, 0.0), Point(dimension, 1.0)};
  for (std::size_t k = 0; k < 3 * dimension; ++k) {
    Point& place = places.emplace_back();
    for (std::size_t j = 1; j <= dimension; ++j) {
      const double stride = std::exp2(static_cast<double>(j) / static_cast<double>(dimension + 1));
      place.push_back(std::fmod(0.5 + static_cast<double>(k) * stride, 1.0));
    }
  }
  return places;
}

int cells(const Types& placed) {
  int count = 0;
  for (const Model& model : placed) count += model.nodes() * model.layers();
  return count;
}

double total_span(const Types& placed) {
  double sum = 0.0;
  for (const Model& model : placed)
    sum += model.wealth.back() + (model.parts.illiquid ? model.illiquid.back() : 0.0);
  return sum;
}

Types coarsened(Types placed, int times) {
  for (; times > 0; --times) placed = coarsen_all(placed).value_or(placed);
  return placed;
}

TermsByType terms_of(const Visit& at) { return at.candidate->market->terms(at.unknowns); }

// A descent and where it ended.
struct Descent {
  JointSearch search;
  Visit at = {};
  Ending ending = Ending::kLost;

  bool beats(const Descent& other) const {
    return ending != Ending::kLost &&
           (other.ending == Ending::kLost || search.miss < other.search.miss);
  }
};

class Calibration {
 public:
  Calibration(const Candidates& candidates, bool is_fit, double tolerance, const Control& control)
      : candidates_(candidates), is_fit_(is_fit), tolerance_(tolerance), control_(control) {
    economy_.control = control.preliminary();
    economy_.control.tol_value = std::max(control.tol_value, kCoarseValueTolerance);
    economy_.placement = [this](const Types& types, const TermsByType& terms) {
      return first_grids(types, terms);
    };
  }

  Calibrated run(const Point& start) {
    best_ = first_descent(start);
    if (best_.ending != Ending::kMet) restart(start.size());
    require_progress();
    climb_coarse_grids();
    use_own_grids(0);
    economy_.control = control_;
    descend_on_own_grids(best_);
    if (best_.ending == Ending::kLost ||
        (best_.ending == Ending::kNearest && !is_fit_ && best_.search.miss < kCoarseError))
      start_over(start);
    Calibrated found = finish();
    found.is_usual_root = is_usual_root(found.equilibrium.lead);
    return found;
  }

 private:
  Types first_grids(const Types& types, const TermsByType& terms) const {
    if (has_automatic_grid(types)) return grids_.pilots(types, terms);
    return coarsened(grids_.placed(types, terms), kMostRegrids);
  }

  // Repeats the first search of solve_equilibrium(). If that ends elsewhere, the gap may still be
  // the error of its grids, and then `found` leads to the same place on them.
  bool is_usual_root(Lead found) const {
    const Types& types = best_.at.candidate->types;
    const Market& market = *best_.at.candidate->market;
    const Point units = market.units();
    try {
      const Territory territory(types, market);
      Supply supply(first_grids(types, market.terms(found.unknowns)), market);
      const Control rough = control_.preliminary();
      Lead fresh = first_lead(types, territory);
      if (!explore(supply, territory, rough, fresh)) return false;
      const auto agree = [&] {
        for (std::size_t u = 0; u < units.size(); ++u) {
          if (std::abs(fresh.unknowns[u] - found.unknowns[u]) > kSameRoot * units[u]) return false;
        }
        return (fresh.slope < 0.0) == (found.slope < 0.0);
      };
      found.keeps_branch = true;
      return agree() || (explore(supply, territory, rough, found) && agree());
    } catch (const Failure&) {
      return false;
    }
  }

  Goal rough_goal(double step) const {
    return {step, tolerance_, tolerance_, kRoughGain, kCoarsePatience};
  }

  void require_progress() const {
    if (best_.ending == Ending::kLost) throw Stall("breakdown");
  }

  // The market's first guess, or with `clears` its equilibrium on the first grids.
  std::optional<Visit> start_of(const std::shared_ptr<const Candidate>& candidate, bool clears,
                                bool spares_trials = false) {
    if (!candidate) return std::nullopt;
    try {
      const Territory territory(candidate->types, *candidate->market);
      Visit at{candidate, territory.starts.front()};
      if (!clears) return territory.ranges.empty() ? std::optional(at) : std::nullopt;
      Lead lead = first_lead(candidate->types, territory);
      lead.is_last_hope = spares_trials && is_dear(candidate->types);
      if (!explore(economy_.supply_for(at), territory, control_.preliminary(), lead))
        return std::nullopt;
      at.unknowns = lead.unknowns;
      return at;
    } catch (const Failure&) {
      return std::nullopt;
    }
  }

  // A descent that met its targets was the last, and left households within a short step of them.
  MovingGrids grids_covering(Descent& descent) {
    const bool is_at_hand = descent.ending == Ending::kMet && economy_.is_solved();
    if (!is_at_hand && !economy_.evaluate(descent.at)) throw Stall("breakdown");
    return MovingGrids::covering(economy_.households(), terms_of(descent.at));
  }

  // On the first grids, which widen for as long as households reach their top.
  Descent descent_from(const std::optional<Visit>& start) {
    Descent descent{JointSearch(economy_, candidates_), start.value_or(Visit())};
    for (int round = 0; start && round < kMostRegrids; ++round) {
      descent.ending = descent.search.descend(descent.at, rough_goal(kFirstStep));
      if (descent.ending == Ending::kLost || !has_automatic_grid(descent.at.candidate->types))
        break;
      const Types& types = descent.at.candidate->types;
      const TermsByType terms = terms_of(descent.at);
      const Types pilots = grids_.pilots(types, terms);
      const MovingGrids wider = grids_covering(descent);
      if (total_span(wider.pilots(types, terms)) <= total_span(pilots)) break;
      grids_ = wider;
    }
    return descent;
  }

  // The guesses of a market in equations tend to be near the targets, so they are tried first.
  Descent first_descent(const Point& place) {
    const std::shared_ptr<const Candidate> candidate = candidates_(place);
    Descent direct = descent_from(start_of(candidate, false));
    return direct.ending != Ending::kLost ? direct : descent_from(start_of(candidate, true));
  }

  // A least miss may be a local one. Descends from the best of some places across the cube, and
  // once one has led back to the same miss, only from those that are nearer or overshoot.
  void restart(std::size_t dimension) {
    std::vector<Visit> starts;
    for (const Point& place : spread_places(dimension)) {
      std::optional<Visit> at = start_of(candidates_(place), true, true);
      if (at && economy_.evaluate(*at)) starts.push_back(std::move(*at));
    }
    std::stable_sort(starts.begin(), starts.end(), [](const Visit& a, const Visit& b) {
      return norm(a.misses()) < norm(b.misses());
    });
    bool is_confirmed = false;
    int restarts = 0;
    for (const Visit& start : starts) {
      if (is_confirmed && !is_promising(start)) continue;
      Descent other = descent_from(start);
      is_confirmed =
          is_confirmed || (other.ending == Ending::kNearest &&
                           std::abs(other.search.miss / best_.search.miss - 1.0) < kSameMiss);
      if (other.beats(best_)) best_ = std::move(other);
      if (best_.ending == Ending::kMet || ++restarts == kMostRestarts) return;
    }
  }

  bool is_promising(const Visit& start) const {
    const Point there = start.misses(), least = best_.at.misses();
    return norm(there) < (1.0 - kSameMiss) * norm(least) ||
           (!is_fit_ && std::inner_product(there.begin(), there.end(), least.begin(), 0.0) < 0.0);
  }

  void use_own_grids(int coarsenings) {
    economy_.placement = [this, coarsenings](const Types& types, const TermsByType& terms) {
      return coarsened(grids_.placed(types, terms), coarsenings);
    };
  }

  // Chooses the bounds, and descends on each coarse version of the grids that is finer than the
  // first. Slopes are measured on the last of them, so that the dearest solves are few.
  void climb_coarse_grids() {
    const Types& types = best_.at.candidate->types;
    const TermsByType terms = terms_of(best_.at);
    const int first = cells(economy_.placement(types, terms));
    if (has_automatic_grid(types)) grids_ = grids_covering(best_);
    int rungs = 0;
    for (auto rung = coarsen_all(grids_.placed(types, terms)); rung && cells(*rung) > first;
         rung = coarsen_all(*rung))
      ++rungs;
    for (; rungs > 0; --rungs) {
      use_own_grids(rungs);
      Descent next = best_;
      if (rungs == 1) next.search.forget_slopes();
      next.ending = next.search.descend(next.at, rough_goal(kCoarseStep));
      if (next.ending != Ending::kLost) best_ = std::move(next);
    }
  }

  void descend_on_own_grids(Descent& descent) const {
    const double noise = rate_tolerance(descent.at.candidate->types, control_);
    const bool is_far =
        !is_fit_ && descent.ending == Ending::kNearest && descent.search.miss > kCoarseError;
    Goal goal{0.0,
              std::clamp(noise, 0.01 * tolerance_, 0.1 * tolerance_),
              0.5 * tolerance_,
              is_fit_ ? kFittedGain : kReportedGain,
              is_fit_ ? kFitPatience : kPatience,
              is_far};
    if (is_far) goal.patience = kFarPatience;
    descent.ending = descent.search.descend(descent.at, goal);
  }

  // Where parameters move the targets little, the error of coarse grids can lead them astray.
  void start_over(const Point& place) {
    std::optional<Visit> start = start_of(candidates_(place), true, true);
    if (!start) return;
    Descent other{JointSearch(economy_, candidates_), std::move(*start)};
    descend_on_own_grids(other);
    if (other.beats(best_)) best_ = std::move(other);
  }

  // As in solve_equilibrium(), grids get the room that they lack, and are chosen again at the
  // answer.
  Calibrated finish() {
    MovingGrids chosen = grids_;
    for (int refits = 0;;) {
      require_progress();
      const bool is_nearest =
          best_.ending == Ending::kNearest &&
          best_.search.is_level(best_.at, is_fit_ ? kFittedSlope : kReportedSlope);
      Equilibrium found =
          clear_near(economy_.supply_for(best_.at), control_, best_.search.lead(best_.at));
      const Types& types = best_.at.candidate->types;
      const TermsByType terms = best_.at.candidate->market->terms(found.lead.unknowns);
      Types placed = found.population.types();
      if (!make_room(placed, terms, found.population)) {
        const std::optional<Types> own =
            has_automatic_grid(types) ? own_grids(types, terms, control_) : std::nullopt;
        const bool is_own = !own || have_same_grids(*own, chosen.placed(types, terms));
        if (is_own || ++refits > kMostRefits)
          return {best_.at.candidate, std::move(found), is_nearest, is_own};
        grids_ = chosen = MovingGrids::like(*own, terms);
      } else {
        grids_ = MovingGrids::like(placed, terms);
      }
      economy_.resume(std::move(found.population));
      descend_on_own_grids(best_);
    }
  }

  const Candidates& candidates_;
  bool is_fit_;
  double tolerance_;
  const Control& control_;
  MovingGrids grids_;
  TrialEconomy economy_;
  Descent best_{JointSearch(economy_, candidates_)};
};

}  // namespace

Calibrated calibrate(const Candidates& candidates, const Point& start, bool is_fit,
                     double tolerance, const Control& control) {
  return Calibration(candidates, is_fit, tolerance, control).run(start);
}

}  // namespace hact
