#include "core/dynamics/path_steps.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/distribution/revaluation.h"
#include "core/equilibrium/feasible_rates.h"
#include "core/math/rows.h"
#include "core/model/feasibility.h"

namespace hact {
namespace {

// The Jacobians only steer, so they need no more digits than this. With two assets each is dear.
constexpr double kSteeringTolerance = 1e-4, kTwoAssetSteering = 1e-3;

// Fewer nodes stand in for all if they change no steady mean by more than this share.
constexpr double kThinMeanTolerance = 1e-3;

// Terms and masses this near the steady state's are those, as far as a first step can tell.
constexpr double kRestTolerance = 1e-9;

const Failure* first_of(const std::vector<std::optional<Failure>>& failures) {
  for (const std::optional<Failure>& failure : failures) {
    if (failure) return &*failure;
  }
  return nullptr;
}

const Field& mass_of(const Population& steady, int type) {
  return static_cast<const AgelessGroup&>(steady[type]).mass;
}

Field displacement(const PopulationPath& households, const Population& steady, int type) {
  Field gap = households.paths[type]->start();
  gap.each([&](int i, int row) { gap(i, row) -= mass_of(steady, type)(i, row); });
  return gap;
}

}  // namespace

DatedTerms terms_along(const EquationPath& market, const Series& unknowns, DatedTerms own) {
  market.equations.face(market.faced(unknowns), own);
  return with_path_effects(std::move(own), market.grid);
}

PathSteps::PathSteps(PopulationPath& households, const EquationPath& market, const DatedTerms& own,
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
  // Interest must be exact where the equations pay it too, on a price or on a state.
  const std::vector<Role>& roles = market.equations.roles;
  const bool has_states = std::count(roles.begin(), roles.end(), Role::kState) > 0;
  if (market.structure.has_prices || (market.structure.needs_ramps && has_states))
    interest_.emplace(last, market.grid);
}

bool PathSteps::prepare_thin() {
  const Population& steady = last_.households;
  if (!is_large(steady)) return false;
  thin_steady_ =
      thinned(steady, reads_, {kLinearTolerance, std::nullopt, kAnyStride, kThinMeanTolerance},
              control_.poll);
  if (!thin_steady_) return false;
  std::vector<Field> start;
  for (int type = 0; type < steady.size(); ++type) {
    Field& mass = start.emplace_back(on_other_nodes(steady[type].model().wealth,
                                                    displacement(households_, steady, type),
                                                    (*thin_steady_)[type].model()));
    mass.each([&](int i, int row) { mass(i, row) += mass_of(*thin_steady_, type)(i, row); });
  }
  thin_.emplace(*thin_steady_, market_.grid, start);
  Means gap = steady.means(reads_);
  add_means(gap, -1.0, thin_steady_->means(reads_));
  defect_.assign(dates_, gap);
  return true;
}

void PathSteps::correct_thin(const Iterate& thin, const Iterate& exact) {
  for (int k = 0; k < dates_; ++k) {
    for (const Mean mean : reads_) defect_[k][mean] += exact.means[k][mean] - thin.means[k][mean];
  }
}

PathSteps::Iterate PathSteps::evaluate(Series unknowns) {
  Control control = control_;
  control.tol_value = std::max(control_.tol_value, slack);
  PopulationPath& households = uses_thin_ ? *thin_ : households_;
  households.solve(terms_along(market_, unknowns, own_),
                   market_.revaluation(market_.faced(unknowns)), control);
  DatedMeans means = households.means(reads_);
  for (int k = 0; k < dates_ && uses_thin_; ++k) add_means(means[k], 1.0, defect_[k]);
  Series excess = market_.excess(unknowns, means);
  return {std::move(unknowns), std::move(means), std::move(excess)};
}

std::optional<PathSteps::Iterate> PathSteps::at_rest(const Series& unknowns,
                                                     double tolerance) const {
  double furthest = 0.0;
  const auto note = [&](double gap) { furthest = std::max(furthest, std::abs(gap)); };
  for (const double factor : market_.revaluation(market_.faced(unknowns))) note(factor - 1.0);
  DatedTerms terms = own_;
  market_.equations.face(market_.faced(unknowns), terms);
  for (const TermsByType& dated : terms) {
    for (const Series& change : change_between(dated, last_.terms, 1.0))
      note(largest_size(change) / market_.scales.rate);
  }
  for (int type = 0; type < last_.households.size(); ++type) {
    const Field gap = displacement(households_, last_.households, type);
    gap.each([&](int i, int row) { note(gap(i, row)); });
  }
  if (furthest > kRestTolerance) return std::nullopt;
  Iterate rest{unknowns, DatedMeans(dates_, last_.households.means(reads_)), {}};
  rest.excess = market_.excess(unknowns, rest.means);
  // An answer must come from households that were solved.
  return largest_size(rest.excess) > tolerance ? std::optional(std::move(rest)) : std::nullopt;
}

std::optional<PathSteps::Iterate> PathSteps::attempt(Series unknowns) {
  try {
    Iterate trial = evaluate(std::move(unknowns));
    if (std::isfinite(norm(trial.excess))) return trial;
  } catch (const Stall&) {
  }
  return std::nullopt;
}

Series PathSteps::in_units(Series change) const {
  for (std::size_t k = 0; k < change.size(); ++k) change[k] /= units_[k % count_];
  return change;
}

PathSystem PathSteps::system_at(const Iterate& at) {
  if (!jacobians_) {
    Resolution resolution = last_.resolution();
    resolution.in_steps = has_illiquid(households_.types) ? kTwoAssetSteering : kSteeringTolerance;
    if (thin_steady_) resolution.stride = 1;
    LinearPopulation linear(thin_steady_ ? *thin_steady_ : last_.households, reads_, market_.grid,
                            resolution, control_.poll);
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

void PathSteps::repair(Series& guess) const {
  std::vector<std::optional<Failure>> blocked = obstacles(guess);
  if (first_of(blocked) == nullptr) return;
  const std::vector<Economy::Effect> effects = last_.effects(*last_.market);
  const auto slope = [](const Economy::Effect& x) { return x.on_terms[0][place_of(&Terms::r)]; };
  const auto mover =
      std::find_if(effects.begin(), effects.end(), [&](const auto& x) { return slope(x) != 0.0; });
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

std::optional<Failure> PathSteps::keep_feasible(const Series& from, Series& to) const {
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

void PathSteps::learn(const Iterate& from, const Iterate& to) {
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

Stall PathSteps::stall(const Iterate& at) const {
  const auto furthest = std::max_element(
      at.excess.begin(), at.excess.end(),
      [](double a, double b) { return !std::isnan(a) && !(std::abs(a) >= std::abs(b)); });
  const int condition = static_cast<int>(furthest - at.excess.begin());
  return Stall("transition_limit", {{"iterations", iterations},
                                    {"excess", std::abs(*furthest)},
                                    {"equation", market_.equations.rows[condition % count_] + 1},
                                    {"date", market_.grid.time(condition / count_)}});
}

std::vector<std::optional<Failure>> PathSteps::obstacles(const Series& unknowns) const {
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

}  // namespace hact
