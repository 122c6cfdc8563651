#include "core/estimation/linear_economy.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/dynamics/impulse.h"

namespace hact {
namespace {

// What is left of terms that cancel, below this share of them, is rounding.
constexpr double kCancelled = 1e-7;

// A sum of paths that is exactly zero where they cancel, as do mean assets in a bond market.
class PathSum {
 public:
  explicit PathSum(int dates) : sum_(dates) {}

  void add(double weight, const Series& path) {
    for (std::size_t k = 0; k < sum_.size(); ++k) sum_[k] += weight * path[k];
    gross_ += std::abs(weight) * largest_size(path);
  }

  Series result() const {
    return largest_size(sum_) <= kCancelled * gross_ ? Series(sum_.size()) : sum_;
  }

 private:
  Series sum_;
  double gross_ = 0.0;
};

Series times(const Field& jacobian, const Series& path) {
  Field padded(jacobian.nodes(), 1);
  std::copy(path.begin(), path.end(), padded.row(0));
  Series product(jacobian.rows());
  row_kernels().inner_products(rows_of(jacobian, 0, jacobian.rows()), padded.row(0),
                               product.data());
  return product;
}

}  // namespace

LinearEconomy::LinearEconomy(const Population& steady, MarketOutline outline,
                             const MeanList& outputs, TimeGrid grid, const Poll& poll)
    : outline_(std::move(outline)),
      grid_(std::move(grid)),
      households_(steady, outputs, grid_, {kLinearTolerance}, poll) {
  if (count() > 0) frequencies_.emplace(steady, outline_.reads, rate_unit(outline_.terms), poll);
}

const Field& LinearEconomy::jacobian(int input, Mean output) {
  Field& known = jacobians_[{input, output}];
  if (known.nodes() == 0) known = households_.jacobians(outline_.changes[input], {output})[0];
  return known;
}

HouseholdJacobians LinearEconomy::jacobians_in_unknowns() {
  const int dates = grid_.dates();
  HouseholdJacobians result(count());
  for (int u = 0; u < count(); ++u) {
    const bool faced = !is_zero(outline_.changes[u]);
    if (!faced && revaluation_[u] == Revaluation{}) continue;
    const DatedMeans revalued = households_.respond_to_revaluation(revaluation_[u]);
    for (const Mean mean : market_->reads()) {
      Field& own = result[u].emplace_back(faced ? jacobian(u, mean) : Field(dates, dates));
      for (int t = 0; t < dates; ++t)
        own(0, t) = outline_.is_state[u] ? 0.0 : own(0, t) + revalued[t][mean];
    }
  }
  return result;
}

int LinearEconomy::set_market(const MarketDerivatives& derivatives, bool must_be_determinate) {
  system_.reset();
  revaluation_ = derivatives.revaluation;
  if (!frequencies_) return 0;
  auto equations = std::make_unique<LinearEquations>(outline_, derivatives);
  const Point zeros(count());
  const EquationRoles roles = find_roles(*equations, zeros, *frequencies_, outline_.bond_frequency);
  if (must_be_determinate && roles.spare_paths != 0) return roles.spare_paths;

  equations_ = equations.get();
  const EquationStart start{zeros, 0.0, frequencies_->asset_scale, zeros, false};
  market_ = std::make_unique<EquationPath>(std::move(equations), nullptr, roles, start, grid_);
  const MarketSlopes slopes =
      market_->slopes(at_all_dates(zeros, grid_), DatedMeans(grid_.dates()));
  system_.emplace(assemble(slopes, jacobians_in_unknowns(), market_->reads(), grid_.dates()));
  return 0;
}

Series LinearEconomy::mean_path(const Inputs& inputs, Mean output) {
  PathSum sum(grid_.dates());
  Revaluation revaluation{};
  for (int place = 0; place <= count(); ++place) {
    const int input = place < count() ? place : count() + inputs.shock;
    const Series& path = inputs.paths[place];
    for (std::size_t stock = 0; stock < 2; ++stock)
      revaluation[stock] += revaluation_[input][stock] * path[0];
    if (!is_zero(outline_.changes[input])) sum.add(1.0, times(jacobian(input, output), path));
  }
  if (revaluation != Revaluation{}) {
    Series revalued;
    for (const Means& means : households_.respond_to_revaluation(revaluation))
      revalued.push_back(means[output]);
    sum.add(1.0, revalued);
  }
  return sum.result();
}

Series LinearEconomy::excess(const Inputs& inputs, const Series& unknowns) {
  DatedMeans means(grid_.dates());
  for (const Mean mean : market_->reads()) {
    const Series path = mean_path(inputs, mean);
    for (int k = 0; k < grid_.dates(); ++k) means[k][mean] = path[k];
  }
  return market_->excess(unknowns, means);
}

// Finds the unknowns' paths, and checks them against the equations.
void LinearEconomy::clear(Inputs& inputs) {
  if (!system_) throw Stall("singular_economy");
  equations_->shock = inputs.shock;
  equations_->shock_path = inputs.paths.back();
  Series unknowns = at_all_dates(Point(count()), grid_), left = excess(inputs, unknowns);
  const double first = largest_size(left);
  for (int round = 0; !(largest_size(left) <= 10.0 * kCancelled * first); ++round) {
    if (round == 3) throw Stall("singular_economy");
    const Series step = system_->solve(left);
    for (std::size_t k = 0; k < step.size(); ++k) unknowns[k] -= step[k];
    const Series levels = market_->levels(unknowns);
    for (int k = 0; k < grid_.dates(); ++k) {
      for (int u = 0; u < count(); ++u) inputs.paths[u][k] = levels[k * count() + u];
    }
    left = excess(inputs, unknowns);
  }

  Point moves(count());
  for (int u = 0; u < count(); ++u) moves[u] = largest_size(inputs.paths[u]) / outline_.units[u];
  for (int u = 0; u < count(); ++u) {
    if (moves[u] <= 0.1 * kCancelled * largest_size(moves))
      inputs.paths[u].assign(grid_.dates(), 0.0);
  }
}

std::vector<Series> LinearEconomy::respond(int shock, double decay,
                                           const std::vector<Observable>& variables) {
  Inputs inputs{shock, std::vector<Series>(count() + 1, Series(grid_.dates()))};
  for (int k = 0; k < grid_.dates(); ++k) {
    // Denormal numbers are slow.
    const double exponent = -decay * grid_.time(k);
    inputs.paths.back()[k] = exponent < -200.0 ? 0.0 : std::exp(exponent);
  }
  if (count() > 0) clear(inputs);

  std::vector<Series> responses;
  for (const Observable& variable : variables) {
    PathSum sum(grid_.dates());
    sum.add(variable.by_shock[shock], inputs.paths.back());
    for (int u = 0; u < count(); ++u) {
      if (variable.by_unknown[u] != 0.0) sum.add(variable.by_unknown[u], inputs.paths[u]);
    }
    for (const Mean mean : households_.outputs) {
      if (variable.by_mean[mean] != 0.0) sum.add(variable.by_mean[mean], mean_path(inputs, mean));
    }
    responses.push_back(sum.result());
  }
  return responses;
}

}  // namespace hact
