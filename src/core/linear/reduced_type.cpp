#include "core/linear/reduced_type.h"

#include <algorithm>
#include <numeric>

#include "core/linear/reduced_steps.h"

namespace hact {
namespace {

constexpr int kMostVectors = 600;

// Changes of terms come from differences, whose noise is far below this share of them.
constexpr double kNegligibleChange = 1e-8;

std::optional<double> multiple_of(const Series& x, const Series& of) {
  if (x.size() != of.size() || norm(of) == 0.0) return std::nullopt;
  const double multiple =
      std::inner_product(x.begin(), x.end(), of.begin(), 0.0) / std::pow(norm(of), 2);
  const double allowed = 1e-12 * largest_size(x);
  for (std::size_t k = 0; k < x.size(); ++k) {
    if (!(std::abs(x[k] - multiple * of[k]) <= allowed)) return std::nullopt;
  }
  return multiple;
}

// Of the space in which the expectations of an outcome lie. What depends on the state alone stays
// so.
int dimension_of(const Series& outcome, int states) {
  const std::size_t places = outcome.size() / states;
  for (std::size_t k = 0; k < outcome.size(); ++k) {
    if (outcome[k] != outcome[k - k % places]) return static_cast<int>(outcome.size());
  }
  return states;
}

}  // namespace

ReducedType::ReducedType(const AgelessGroup& steady, const MeanList& outputs, const TimeGrid& grid,
                         Resolution resolution, Poll poll)
    : linearised_(Linearised::around(steady, outputs, poll, resolution.in_steps)),
      outputs_(outputs),
      grid_(grid),
      shifts_(shifts_for(grid)),
      scales_(linearised_->term_scales()),
      resolution_(resolution),
      poll_(std::move(poll)) {
  linearised_->set_shifts(shifts_);
  const Series weights = linearised_->expectation_weights();
  std::vector<Series> outcomes;
  for (const Mean output : outputs) {
    // Saving is asked for only after jumps and at date 0, when the mass has not moved.
    const bool is_saving = output == kSaving || output == kIlliquidSaving;
    const Series outcome = is_saving && !grid.has_jumps() ? Series() : linearised_->outcome(output);
    // A multiple of an earlier outcome, as earnings are of labour, shares its space.
    std::unique_ptr<ReducedOperator> found;
    for (std::size_t twin = 0; twin < outcomes.size() && !found; ++twin) {
      if (const auto multiple = multiple_of(outcome, outcomes[twin]))
        found = expectations[twin]->times(*multiple);
    }
    const auto solve = [&](int shift, double* x) { linearised_->solve_expectation(shift, x); };
    expectations.push_back(
        found ? std::move(found)
              : reduce(outcome, weights, solve, dimension_of(outcome, steady.model().states())));
    outcomes.push_back(outcome);
  }
}

std::unique_ptr<ReducedOperator> ReducedType::reduce(const Series& from, const Series& weights,
                                                     const ReducedOperator::Resolvent& resolvent,
                                                     int dimension) const {
  const auto suffices = [&](const ReducedOperator& so_far) {
    poll_();
    if (resolves_grid(so_far, grid_, resolution_.in_steps) &&
        (!resolution_.in_cycles || resolves_cycles(so_far, grid_, *resolution_.in_cycles))) {
      return true;
    }
    if (so_far.size() > kMostVectors) throw Stall("not_reducible", {{"vectors", so_far.size()}});
    return false;
  };
  return std::make_unique<ReducedOperator>(from, weights, shifts_, resolvent, suffices, dimension);
}

void ReducedType::add_direction(const Series& unit) {
  Series change = unit;
  for (std::size_t k = 0; k < unit.size(); ++k) change[k] *= scales_[k];
  const News news = linearised_->news(change);
  Direction direction{unit, nullptr, std::vector<Coupling>(outputs_.size())};
  direction.value = reduce(
      news.value_source, linearised_->value_weights(),
      [&](int shift, double* x) { linearised_->solve_value(shift, x); }, linearised_->size());
  const ReducedOperator& value = *direction.value;

  // Row 0 is the flow of the news itself, and row k + 1 that of the value's basis vector k.
  Field flows(linearised_->size(), value.size() + 1);
  std::copy(news.flow.begin(), news.flow.end(), flows.row(0));
  std::vector<Means> means(value.size());
  for (int k = 0; k < value.size(); ++k) {
    means[k] = linearised_->respond_to_value(value.basis_vector(k), flows.row(k + 1));
  }
  for (std::size_t output = 0; output < outputs_.size(); ++output) {
    const ReducedOperator& expectation = *expectations[output];
    Coupling& coupling = direction.couplings[output];
    coupling.mean_by_news = news.means[outputs_[output]];
    coupling.flow_by_news = expectation.project(flows.row(0));
    Series by_vector(value.size());
    std::vector<Series> projected(value.size());
    for (int k = 0; k < value.size(); ++k) {
      by_vector[k] = means[k][outputs_[output]];
      projected[k] = expectation.project(flows.row(k + 1));
    }
    coupling.mean_by_value = value.rotated(by_vector);
    coupling.flow_by_value = Field(value.size(), expectation.size());
    for (int row = 0; row < expectation.size(); ++row) {
      for (int k = 0; k < value.size(); ++k) by_vector[k] = projected[k][row];
      const Series rotated = value.rotated(by_vector);
      std::copy(rotated.begin(), rotated.end(), coupling.flow_by_value.row(row));
    }
  }
  directions.push_back(std::move(direction));
}

DatedMeans ReducedType::respond_to_revaluation(const TimeGrid& grid, std::size_t stock) const {
  const News news = linearised_->revaluation(stock);
  Field change(linearised_->size(), 1);
  std::copy(news.flow.begin(), news.flow.end(), change.row(0));
  DatedMeans means(grid.dates());
  means[0] = news.means;
  for (std::size_t output = 0; output < outputs_.size(); ++output) {
    const ReducedOperator& expectation = *expectations[output];
    const int size = expectation.size();
    const Series first = expectation.project(change.row(0));
    Field history(1, grid.dates() * size);
    for (int c = 0; c < size; ++c) history(0, c) = first[c];
    step_forward(expectation, grid, history);
    for (int k = 1; k < grid.dates(); ++k) {
      for (int c = 0; c < size; ++c) {
        means[k][outputs_[output]] += expectation.start[c] * history(0, k * size + c);
      }
    }
  }
  return means;
}

std::vector<Series> ReducedType::coefficients(std::vector<Series> changes) {
  for (Series& change : changes) {
    for (std::size_t k = 0; k < change.size(); ++k) change[k] /= scales_[k];
  }
  const auto longest = [&] {
    return *std::max_element(changes.begin(), changes.end(),
                             [](const Series& a, const Series& b) { return norm(a) < norm(b); });
  };
  const double negligible = kNegligibleChange * norm(longest());
  std::vector<Series> result;
  for (std::size_t d = 0;; ++d) {
    if (d == directions.size()) {
      Series unit = longest();
      const double length = norm(unit);
      if (!(length > negligible)) return result;
      for (double& number : unit) number /= length;
      add_direction(unit);
    }
    const Series& unit = directions[d].unit;
    Series along;
    for (Series& change : changes) {
      along.push_back(std::inner_product(unit.begin(), unit.end(), change.begin(), 0.0));
      for (std::size_t k = 0; k < unit.size(); ++k) change[k] -= along.back() * unit[k];
    }
    if (largest_size(along) <= 1e-3 * negligible) along.clear();
    result.push_back(std::move(along));
  }
}

}  // namespace hact
