#include "core/dynamics/linear_economy.h"

#include <algorithm>
#include <cmath>

#include "core/dynamics/audit.h"
#include "core/math/rows.h"

namespace hact {
namespace {

// A solve is exact but for rounding and for what EquationPath::jacobian() leaves out, so this many
// rounds of iterative refinement are plenty.
constexpr int kMostRounds = 6;

constexpr double kRounding = 1e-9;  // What a solve leaves, as a share of the largest move

// A shock may leave part of the economy alone. Rounding there would pass for a response, and its
// derivative for a fast one.
void drop_rounding(const EquationPath& path, Series& unknowns) {
  const std::vector<int>& variables = path.equations.unknowns;
  Series moves(variables.size());
  for (std::size_t k = 0; k < unknowns.size(); ++k) {
    const std::size_t u = k % moves.size();
    moves[u] = std::max(moves[u], std::abs(unknowns[k]) / path.scales.of_variable[variables[u]]);
  }
  const double least = kRounding * largest_size(moves);
  for (std::size_t k = 0; k < unknowns.size(); ++k) {
    if (moves[k % moves.size()] < least) unknowns[k] = 0.0;
  }
}

const TimeGrid& manageable(const Economy& economy, const TimeGrid& grid) {
  require_manageable(*economy.market, grid);
  return grid;
}

}  // namespace

LinearEconomy::LinearEconomy(const Economy& economy, TimeGrid time_grid, const MeanList& outputs,
                             bool many_shocks, const Poll& poll)
    : grid(std::move(time_grid)),
      economy_(economy),
      many_shocks_(many_shocks),
      poll_(poll),
      households_(
          economy.households,
          joined(joined(outputs, economy.market->reads()), economy.market->equations.all_reads),
          manageable(economy, grid), economy.resolution(), poll),
      tolerance_(std::max(kLinearTolerance, 0.1 * economy.resolution().in_steps)) {}

const Field& LinearEconomy::jacobian(std::size_t faced, Mean mean) {
  Field& known = kept_[{faced, mean}];
  if (known.nodes() == 0) known = households_.jacobians(economy_.changes[faced], {mean})[0];
  return known;
}

std::vector<Field> LinearEconomy::combined_jacobians(const Series& weights, const MeanList& means) {
  std::vector<Field> sums(means.size(), Field(grid.dates(), grid.dates()));
  for (std::size_t j = 0; j < weights.size(); ++j) {
    for (std::size_t m = 0; m < means.size() && weights[j] != 0.0; ++m) {
      const Field& own = jacobian(j, means[m]);
      own.each([&](int s, int t) { sums[m](s, t) += weights[j] * own(s, t); });
    }
  }
  return sums;
}

void LinearEconomy::factor(Roughness roughness, std::optional<int> audited) {
  audited_dates_ = audited.value_or(grid.dates());
  const DynamicMarket& market = *economy_.market;
  system_.reset();
  is_audited_ = false;
  impulses_.reset();
  equations_ = market.equations.linearised();
  path_.emplace(*equations_, market.structure, market.scales, grid, roughness);
  if (equations_->size() == 0) return;
  jacobians_.emplace(economy_, market, households_, grid, [&](const Economy::Effect& effect) {
    return many_shocks_ ? combined_jacobians(effect.on_faced, market.reads())
                        : households_.jacobians(effect.on_terms, market.reads());
  });
  path_->start(Table(market.moves.size(), Series(grid.dates())), {});
  const Series at_rest(std::size_t{1} * equations_->size() * grid.dates());
  system_.emplace(*path_, path_->jacobian(at_rest, DatedMeans(grid.dates())), *jacobians_, poll_);
}

DatedMeans LinearEconomy::households_at(const Series& unknowns, const std::vector<TermsChange>& own,
                                        const MeanList& wanted) {
  const Table faced = path_->faced(unknowns);
  const std::vector<TermsChange>& changes = economy_.changes;
  DatedMeans means = households_.respond_to_revaluation(path_->revaluation(faced));
  if (many_shocks_) {
    for (const Mean mean : wanted) {
      Series sum(grid.dates());
      for (std::size_t j = 0; j < changes.size(); ++j) {
        if (largest_size(faced[j]) > 0.0) add_product(jacobian(j, mean), faced[j].data(), 1.0, sum);
      }
      for (int k = 0; k < grid.dates(); ++k) means[k][mean] += sum[k];
    }
    return means;
  }
  std::vector<TermsChange> dated, parts = changes;
  parts.resize(changes.size() + (own.empty() ? 0 : 1));
  Series weights(parts.size(), 1.0);
  for (int k = 0; k < grid.dates(); ++k) {
    for (std::size_t j = 0; j < changes.size(); ++j) weights[j] = faced[j][k];
    if (!own.empty()) parts.back() = own[k];
    dated.push_back(combination(parts, weights, economy_.terms));
  }
  const DatedMeans responses = households_.respond(dated, wanted);
  for (int k = 0; k < grid.dates(); ++k) add_means(means[k], 1.0, responses[k]);
  return means;
}

Response LinearEconomy::respond(const Table& parameters, const std::vector<TermsChange>& own,
                                bool complete, const MeanList& wanted) {
  const DynamicMarket& market = *economy_.market;
  path_->start(parameters, {});
  Series unknowns(std::size_t{1} * equations_->size() * grid.dates());
  const MeanList all = complete ? households_.outputs
                                : joined(joined(wanted, market.reads()), equations_->all_reads);
  DatedMeans means = households_at(unknowns, own, system_ ? market.reads() : all);
  Series excess = path_->excess(unknowns, means);
  const double first = largest_size(excess);
  // One round at least, which brings in all means.
  for (int round = 0;
       system_ && (round == 0 || !(largest_size(excess) <= kLinearTolerance * first)); ++round) {
    const Series step = system_->solve(excess);
    if (round == kMostRounds || !std::isfinite(norm(step))) throw Stall("singular_economy");
    for (std::size_t k = 0; k < step.size(); ++k) unknowns[k] -= step[k];
    drop_rounding(*path_, unknowns);
    means = households_at(unknowns, own, all);
    excess = path_->excess(unknowns, means);
  }
  Response response{all_variables(*path_, unknowns, means), means,
                    path_->revaluation(path_->faced(unknowns))};
  if (complete || !is_audited_)
    audit_path(*path_, market.equations, response.variables, means, 0.0, audited_dates_);
  is_audited_ = true;
  return response;
}

const Impulses& LinearEconomy::impulses() {
  if (impulses_) return *impulses_;
  const DynamicMarket& market = *economy_.market;
  const std::vector<FacedInput>& faced = market.equations.faced_inputs;
  std::vector<Impulses::Reading> readings;
  for (std::size_t j = 0; j < faced.size(); ++j) {
    for (const Mean mean : market.equations.all_reads) {
      if (!faced[j].is_argument || mean < kMeanCount) continue;
      if (const double slope = jacobian(j, mean)(0, 0); slope != 0.0)
        readings.push_back({market.equations.variable_for(mean), faced[j].input, slope});
    }
  }
  return impulses_.emplace(market.form, market.equations, market.scales, readings);
}

void LinearEconomy::remove_noise(Response& response) const {
  const Scales& scales = economy_.market->scales;
  const Table faced = equations_->faced.evaluate(response.variables, grid.dates());
  double noise = 0.0;
  for (std::size_t j = 0; j < scales.of_faced.size(); ++j)
    noise = std::max(noise, tolerance_ * largest_size(faced[j]) / scales.of_faced[j]);
  for (int v = 0; v < equations_->variables(); ++v) {
    Series& levels = response.variables[level_of(v)];
    if (equations_->roles[v] < Role::kGiven &&
        largest_size(levels) <= noise * scales.of_variable[v])
      levels.assign(levels.size(), 0.0);
  }
  for (const Mean mean : households_.outputs) {
    const double least = noise * scales.of_variable[equations_->variable_for(mean)];
    const auto is_noise = [&](const Means& means) { return std::abs(means[mean]) <= least; };
    if (!std::all_of(response.means.begin(), response.means.end(), is_noise)) continue;
    for (Means& means : response.means) means[mean] = 0.0;
  }
}

}  // namespace hact
