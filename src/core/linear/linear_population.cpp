#include "core/linear/linear_population.h"

#include <algorithm>
#include <utility>

#include "core/linear/passes.h"

namespace hact {
namespace {

// So many columns share a pass.
constexpr int kColumnsPerPass = 32;

double discount_change(const Series& change) {
  return change[place_of(&Terms::rho)] + change[place_of(&Terms::mortality)];
}

// The counterpart of with_path_effects().
void add_path_effects(std::vector<Series>& changes, double discount, const TimeGrid& grid) {
  Series discounts, shifts;
  for (const Series& change : changes) {
    discounts.push_back(discount_change(change));
    shifts.push_back(change[place_of(&Terms::limit_shift)]);
  }
  const Series weights = weight_changes(discounts, discount, grid),
               speeds = time_derivative(shifts, grid);
  for (int k = 0; k < grid.dates(); ++k) {
    changes[k][place_of(&Terms::inverse_annuity)] = weights[k];
    changes[k][place_of(&Terms::limit_speed)] = speeds[k];
  }
}

// A change, and what multiplies the paths of the weight and of the speed that it brings with it.
std::vector<Series> with_weight_and_speed(const Series& change) {
  Series weight(change.size()), speed = weight;
  weight[place_of(&Terms::inverse_annuity)] = discount_change(change);
  speed[place_of(&Terms::limit_speed)] = change[place_of(&Terms::limit_shift)];
  return {change, weight, speed};
}

// The paths of all directions for `change` at each single date of some columns. `coefficients` has
// those of the change itself, and of the weight and the speed that it brings with it.
std::vector<DirectionPath> unit_paths(const std::vector<Series>& coefficients, double discount,
                                      const TimeGrid& grid, int first, int columns) {
  // A speed looks back two dates, and nothing later is moved.
  const int rows = std::min(first + columns + 2, grid.dates());
  std::vector<DirectionPath> paths;
  for (std::size_t d = 0; d < coefficients.size(); ++d) {
    if (!coefficients[d].empty()) paths.push_back({d, Field(columns, rows)});
  }
  for (int c = 0; c < columns; ++c) {
    Series unit(grid.dates());
    unit[first + c] = 1.0;
    const Series weights = weight_changes(unit, discount, grid),
                 speeds = time_derivative(unit, grid);
    for (DirectionPath& path : paths) {
      const Series& of = coefficients[path.direction];
      for (int k = 0; k < rows; ++k)
        path.inputs(c, k) = of[0] * unit[k] + of[1] * weights[k] + of[2] * speeds[k];
    }
  }
  return paths;
}

}  // namespace

TermsChange change_between(const TermsByType& plus, const TermsByType& minus, double weight) {
  TermsChange change;
  for (std::size_t type = 0; type < plus.size(); ++type) {
    Series numbers = flatten(plus[type]);
    const Series others = flatten(minus[type]);
    for (std::size_t k = 0; k < numbers.size(); ++k) numbers[k] = weight * (numbers[k] - others[k]);
    change.push_back(std::move(numbers));
  }
  return change;
}

TermsChange combination(const std::vector<TermsChange>& changes, const Series& weights,
                        const TermsByType& like) {
  TermsChange sum;
  for (std::size_t type = 0; type < like.size(); ++type) {
    Series& numbers =
        sum.emplace_back(changes.empty() ? flatten(like[type]).size() : changes[0][type].size());
    for (std::size_t c = 0; c < changes.size(); ++c) {
      for (std::size_t k = 0; k < numbers.size(); ++k)
        numbers[k] += weights[c] * changes[c][type][k];
    }
  }
  return sum;
}

bool is_zero(const TermsChange& change) {
  return std::all_of(change.begin(), change.end(), [](const Series& x) { return norm(x) == 0.0; });
}

LinearPopulation::LinearPopulation(const Population& steady, MeanList wanted, const TimeGrid& grid,
                                   Resolution resolution, const Poll& poll)
    : outputs(std::move(wanted)), grid_(grid), poll_(poll) {
  const std::optional<Population> thin = thinned(steady, outputs, resolution, poll);
  for (int type = 0; type < steady.size(); ++type) {
    const auto& group = static_cast<const AgelessGroup&>((thin ? *thin : steady)[type]);
    types_.push_back(std::make_unique<ReducedType>(group, outputs, grid, resolution, poll));
  }
}

std::size_t LinearPopulation::place_of_output(Mean output) const {
  return std::find(outputs.begin(), outputs.end(), output) - outputs.begin();
}

DatedMeans LinearPopulation::respond(const std::vector<TermsChange>& changes, const MeanList& of) {
  const int dates = grid_.dates();
  std::vector<std::size_t> places;
  for (const Mean output : of) places.push_back(place_of_output(output));
  std::vector<Field> results(of.size(), Field(1, dates));
  for (std::size_t type = 0; type < types_.size(); ++type) {
    std::vector<Series> own(dates);
    for (int k = 0; k < dates; ++k) own[k] = changes[k][type];
    add_path_effects(own, types_[type]->terms().discount(), grid_);
    const std::vector<Series> coefficients = types_[type]->coefficients(own);
    std::vector<DirectionPath> paths;
    for (std::size_t d = 0; d < coefficients.size(); ++d) {
      if (coefficients[d].empty()) continue;
      paths.push_back({d, Field(1, dates)});
      for (int k = 0; k < dates; ++k) paths.back().inputs(0, k) = coefficients[d][k];
    }
    add_passes(*types_[type], grid_, paths, places, 0, results);
  }
  DatedMeans means(dates);
  for (std::size_t place = 0; place < of.size(); ++place) {
    for (int k = 0; k < dates; ++k) means[k][of[place]] = results[place](0, k);
  }
  return means;
}

DatedMeans LinearPopulation::respond_to_revaluation(const Revaluation& change) {
  DatedMeans means(grid_.dates());
  for (std::size_t stock = 0; stock < change.size(); ++stock) {
    if (change[stock] == 0.0) continue;
    DatedMeans& known = revalued_[stock];
    if (known.empty()) {
      known.resize(grid_.dates());
      for (const auto& type : types_) {
        const DatedMeans own = type->respond_to_revaluation(grid_, stock);
        for (int k = 0; k < grid_.dates(); ++k) add_means(known[k], type->share(), own[k]);
      }
    }
    for (int k = 0; k < grid_.dates(); ++k) add_means(means[k], change[stock], known[k]);
  }
  return means;
}

std::vector<Field> LinearPopulation::period_jacobians(const TermsChange& change,
                                                      const Periods& periods) {
  std::vector<Field> results(outputs.size(), Field(periods.count, periods.count));
  for (std::size_t type = 0; type < types_.size(); ++type) {
    poll_();
    const auto coefficients = types_[type]->coefficients(with_weight_and_speed(change[type]));
    add_period_jacobians(*types_[type], coefficients, outputs, periods, results);
  }
  return results;
}

ComplexRows LinearPopulation::transfer(const std::vector<TermsChange>& changes, Growth growth) {
  ComplexRows results(changes.size(), std::vector<Complex>(outputs.size()));
  for (std::size_t type = 0; type < types_.size(); ++type) {
    ReducedType& reduced = *types_[type];
    std::vector<std::vector<Series>> coefficients;
    coefficients.reserve(changes.size());
    for (const TermsChange& change : changes) {
      coefficients.push_back(reduced.coefficients(with_weight_and_speed(change[type])));
    }
    const ComplexRows by_direction = transfer_functions(reduced, growth);
    const double discount = reduced.terms().discount();
    for (std::size_t c = 0; c < changes.size(); ++c) {
      for (std::size_t d = 0; d < coefficients[c].size(); ++d) {
        const Series& of = coefficients[c][d];
        if (of.empty()) continue;
        const Complex size =
            reduced.share() *
            (of[0] + of[1] * discount / (discount - growth.backward) + of[2] * growth.forward);
        for (std::size_t m = 0; m < outputs.size(); ++m) results[c][m] += size * by_direction[d][m];
      }
    }
  }
  return results;
}

std::vector<Field> LinearPopulation::jacobians(const TermsChange& change, const MeanList& of) {
  const int dates = grid_.dates();
  std::vector<std::size_t> places;
  for (const Mean output : of) places.push_back(place_of_output(output));
  std::vector<Field> results(of.size(), Field(dates, dates));
  for (std::size_t type = 0; type < types_.size(); ++type) {
    ReducedType& reduced = *types_[type];
    const std::vector<Series> parts = with_weight_and_speed(change[type]);
    const std::vector<Series> coefficients = reduced.coefficients(parts);
    if (grid_.is_even() && norm(parts[1]) == 0.0 && norm(parts[2]) == 0.0) {
      for (std::size_t d = 0; d < coefficients.size(); ++d) {
        if (!coefficients[d].empty())
          add_fake_news(reduced, grid_, d, coefficients[d][0], places, results);
      }
      continue;
    }
    for (int first = 0; first < dates; first += kColumnsPerPass) {
      poll_();
      const int columns = std::min(kColumnsPerPass, dates - first);
      add_passes(reduced, grid_,
                 unit_paths(coefficients, reduced.terms().discount(), grid_, first, columns),
                 places, first, results);
    }
  }
  return results;
}

}  // namespace hact
