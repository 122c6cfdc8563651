#include "core/estimation/likelihood.h"

#include <algorithm>

#include "core/estimation/cholesky.h"
#include "core/estimation/schur.h"
#include "core/estimation/whittle.h"

namespace hact {
namespace {

// Multiplications: some minutes' worth.
constexpr double kMostWork = 1e12;

enum class Method { kWhittle, kSchur, kDense };

struct Plan {
  Method method;
  double work;
  double numbers;  // What the gaps add to the memory
  int stride = 1;
};

// The affordable ones, from the cheapest. Whittle's suits few missing values, Schur's few runs, and
// a dense factor few observations.
std::vector<Plan> plans_for(const Sample& sample) {
  const double all = 1.0 * sample.periods * sample.variables;
  const auto holes = static_cast<double>(sample.cells(false).size());
  const double seen = all - holes, full = (1.5 * sample.variables + 0.5) * all * all;
  if (holes == 0.0) return {{Method::kWhittle, full, 0.0}};
  const Runs runs = fewest_runs(sample);
  std::vector<Plan> plans{
      {Method::kWhittle, full + holes * holes * (all / 3.0 + holes / 6.0), holes * (all + holes)},
      {Method::kSchur, (2.0 * runs.count + 4.0) * seen * seen, 2.0 * runs.count * seen,
       runs.stride},
      {Method::kDense, seen * seen * seen / 6.0, seen * seen}};
  const auto is_too_large = [](const Plan& plan) {
    return plan.work > kMostWork || plan.numbers > kMostNumbers;
  };
  std::sort(plans.begin(), plans.end(),
            [](const Plan& a, const Plan& b) { return a.work < b.work; });
  plans.erase(std::remove_if(plans.begin(), plans.end(), is_too_large), plans.end());
  return plans;
}

std::optional<double> dense_log_likelihood(const Sample& sample, Pacer& pacer) {
  const std::vector<Cell> cells = sample.cells(true);
  const std::optional<Table> root = cholesky::root_of(sample, cells, pacer);
  if (!root) return std::nullopt;
  Series values(cells.size());
  std::transform(cells.begin(), cells.end(), values.begin(),
                 [&](Cell cell) { return sample.value(cell.period, cell.variable); });
  cholesky::solve_lower(*root, values.data());
  return cholesky::log_peak(*root) - 0.5 * cholesky::sum_of_squares(values.data(), root->rows());
}

}  // namespace

bool is_affordable(const Sample& sample) { return !plans_for(sample).empty(); }

std::optional<double> log_likelihood(const Sample& sample, const Poll& poll) {
  Pacer pacer(poll);
  for (const Plan& plan : plans_for(sample)) {
    if (plan.method == Method::kSchur) return schur_log_likelihood(sample, plan.stride, pacer);
    if (plan.method == Method::kDense) return dense_log_likelihood(sample, pacer);
    // If this fails, the missing cells alone may be to blame.
    if (const std::optional<double> value = whittle_log_likelihood(sample, pacer)) return value;
  }
  return std::nullopt;
}

}  // namespace hact
