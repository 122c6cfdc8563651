#include "core/distribution/cohort_shapes.h"

#include <algorithm>
#include <cmath>

#include "core/distribution/cohort_steps.h"
#include "core/distribution/stationary.h"
#include "core/math/rows.h"
#include "core/model/terms_by_age.h"

namespace hact {
namespace {

constexpr double kNoMass = 1e-30;
constexpr double kNegligibleTail = 1e-13;  // A stretch may take so little beyond the grid.

// As shares: consumption that is near enough, and the most that a tilt may change any mass.
constexpr double kMatchedConsumption = 1e-7, kMostTilt = 0.9;

// Each landing between nodes adds a little spread, so a step in age has few, even if states switch
// more often.
constexpr int kMostLandings = 4;
constexpr int kStepsPerLanding = 2;  // Of the midpoint rule

// A place on the grid. Neighbours land near each other, so the search starts where it last ended.
class Place {
 public:
  explicit Place(const Nodes& wealth) : x_(wealth) {}

  void move_to(double wealth) {
    while (cell_ > 0 && wealth < x_[cell_]) --cell_;
    while (cell_ + 2 < static_cast<int>(x_.size()) && wealth > x_[cell_ + 1]) ++cell_;
    share_ = std::clamp((wealth - x_[cell_]) / (x_[cell_ + 1] - x_[cell_]), 0.0, 1.0);
  }
  double read(const double* row) const {
    return row[cell_] + share_ * (row[cell_ + 1] - row[cell_]);
  }
  void add(double mass, double* row) const {
    row[cell_] += (1.0 - share_) * mass;
    row[cell_ + 1] += share_ * mass;
  }

 private:
  const Nodes& x_;
  int cell_ = 0;
  double share_ = 0.0;
};

// Over the part of a step in age that starts at the share `from` of it and takes the share `part`.
Field drifted(const Nodes& wealth, const Field& mass, const Field& early, const Field& late,
              double step, double from, double part) {
  Field landed(mass.nodes(), mass.rows());
  const double stride = part / kStepsPerLanding;
  for (int j = 0; j < mass.rows(); ++j) {
    std::vector<Place> places(2 * kStepsPerLanding + 1, Place(wealth));
    const auto speed = [&](int stage, double x) {
      Place& place = places[stage];
      place.move_to(x);
      const double share = from + 0.5 * stride * stage;
      return (1.0 - share) * place.read(early.row(j)) + share * place.read(late.row(j));
    };
    for (int i = 0; i < mass.nodes(); ++i) {
      if (mass(i, j) < kNoMass) continue;
      double x = wealth[i];
      for (int stage = 0; stage < 2 * kStepsPerLanding; stage += 2) {
        const double middle = x + 0.5 * stride * step * speed(stage, x);
        x = middle < wealth.front() ? wealth.front() : x + stride * step * speed(stage + 1, middle);
        x = std::max(x, wealth.front());
      }
      places.back().move_to(x);
      places.back().add(mass(i, j), landed.row(j));
    }
  }
  return landed;
}

Field switched(const Field& mass, const Square& chances) {
  Field result(mass.nodes(), mass.rows());
  for (int to = 0; to < mass.rows(); ++to) {
    const double* column = &chances.entries[std::size_t{1} * to * chances.size];
    row_kernels().add_combination(rows_of(mass, 0, mass.rows()), column, result.row(to));
  }
  return result;
}

// Strang splitting: states switch for half of the time before each move, and half after.
Field aged(const Nodes& wealth, Field mass, const Behaviour& early, const Behaviour& late,
           double step) {
  Square chances = early.terms.income->generator;
  const double fastest = fastest_switching(early.terms);
  const int landings = std::clamp(static_cast<int>(std::ceil(step * fastest)), 1, kMostLandings);
  for (double& rate : chances.entries) rate *= 0.5 * step / landings;
  chances = matrix_exponential(chances);
  for (double& chance : chances.entries) chance = std::max(chance, 0.0);
  for (int landing = 0; landing < landings; ++landing) {
    mass = switched(drifted(wealth, switched(mass, chances), early.drift, late.drift, step,
                            1.0 * landing / landings, 1.0 / landings),
                    chances);
  }
  return mass;
}

// Gives each state of `mass` the shape of `paths`. It keeps its mass at the limit, and its mean by
// a stretch from there.
void take_shapes(const Nodes& wealth, Field paths, Field& mass) {
  const double highest = wealth_reached(wealth, paths, kNegligibleTail) - wealth.front();
  for (int j = 0; j < mass.rows(); ++j) {
    paths(1, j) += std::max(paths(0, j) - mass(0, j), 0.0);
    const auto moments = [&](const Field& of) {
      std::pair<double, double> sums;
      for (int i = 1; i < of.nodes(); ++i)
        sums.first += of(i, j), sums.second += of(i, j) * (wealth[i] - wealth.front());
      return sums;
    };
    const auto [total, height] = moments(mass);
    const auto [own_total, own_height] = moments(paths);
    const double stretch = height * own_total / (own_height * total);
    if (!(stretch > 0.0 && stretch * highest <= wealth.back() - wealth.front())) continue;
    std::fill_n(mass.row(j) + 1, mass.nodes() - 1, 0.0);
    Place place(wealth);
    for (int i = 1; i < mass.nodes(); ++i) {
      place.move_to(wealth.front() + stretch * (wealth[i] - wealth.front()));
      place.add(paths(i, j) * total / own_total, mass.row(j));
    }
  }
}

// Tilts a state's mass so that it has the mean consumption of `weights` too, if a mild tilt does.
// Budgets then hold in sums over the reported mass. The tilts are bounded functions of wealth.
void match_consumption(const Nodes& wealth, const Field& consumption, const Field& weights, int j,
                       Field& mass) {
  const int nodes = mass.nodes();
  double total = 0.0, lacking = 0.0, spent = 0.0;
  for (int i = 0; i < nodes; ++i) {
    total += i > 0 ? mass(i, j) : 0.0;
    lacking += (weights(i, j) - mass(i, j)) * consumption(i, j);
    spent += mass(i, j) * consumption(i, j);
  }
  if (!(std::abs(lacking) > kMatchedConsumption * spent)) return;
  // The powers 0 to 2 of a household's rank, from -1 to 1.
  Series rank(nodes);
  Square moments(3);
  double below = 0.0;
  for (int i = 1; i < nodes; ++i) {
    rank[i] = (2.0 * below + mass(i, j)) / total - 1.0;
    below += mass(i, j);
    const double matched[] = {1.0, wealth[i] - wealth.front(), consumption(i, j)};
    for (int row = 0; row < 3; ++row) {
      const double weight = mass(i, j) * matched[row];
      moments(row, 0) += weight;
      moments(row, 1) += weight * rank[i];
      moments(row, 2) += weight * rank[i] * rank[i];
    }
  }
  const Series tilt = solve_dense(moments, {0.0, 0.0, lacking});
  const auto change = [&](double x) { return tilt[0] + x * (tilt[1] + x * tilt[2]); };
  const auto is_mild = [&](double x) { return std::abs(change(x)) < kMostTilt; };
  if (!std::all_of(rank.begin() + 1, rank.end(), is_mild)) return;
  for (int i = 1; i < nodes; ++i) mass(i, j) *= 1.0 + change(rank[i]);
}

}  // namespace

std::vector<Field> reported_cohorts(const Cohorts& cohorts, const Poll& poll) {
  const Model& model = cohorts.model();
  const LifeCycle& life = *model.parts.life;
  std::vector<Field> reported;
  Field paths;
  for (int k = 0; k < life.size(); ++k) {
    poll();
    Field& mass = reported.emplace_back(reported_mass(model.wealth, cohorts.mass[k]));
    // A risky holding spreads wealth far more than the steps do, and without risk they do not.
    if (model.parts.risky || faces_no_risk(model)) continue;
    // Without a bequest motive, the speeds of the last age are those of a moment.
    const bool is_spent = k + 1 == life.size() && model.own.bequest == 0.0;
    if (k == 0) {
      paths = mass;
    } else if (!life.starts(k) && !is_spent) {
      paths = aged(model.wealth, paths, cohorts.behaviour[k - 1], cohorts.behaviour[k],
                   life.grid.step(k - 1));
    }
    take_shapes(model.wealth, paths, mass);
    for (int j = 0; j < model.states(); ++j)
      match_consumption(model.wealth, cohorts.behaviour[k].consumption, cohorts.mass[k], j, mass);
  }
  return reported;
}

}  // namespace hact
