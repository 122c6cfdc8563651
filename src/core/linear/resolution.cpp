#include "core/linear/resolution.h"

#include <algorithm>
#include <cmath>

namespace hact {
namespace {

constexpr int kMostSmallValues = 2500;  // Nodes times states
constexpr int kLeastThinnedNodes = 200;
// With two assets each vector is dear, and the grid's error is larger by far.
constexpr double kTwoAssetTolerance = 1e-5;
// Each of these two leaves an error well below that of the default steps in time.
constexpr double kRoughTolerance = 1e-4;
constexpr int kRoughStride = 3;
constexpr double kRoughMeanTolerance = 2e-4;
// A thinner steady state is solved to this share of the tolerance of a reduction.
constexpr double kThinShare = 1e-4;
// A mean that is near zero, as saving is, counts as this share of consumption.
constexpr double kLeastMean = 0.01;

// It keeps both ends, and any node at zero, where a budget may have a kink.
Nodes every_few(const Nodes& nodes, int stride) {
  const int last = static_cast<int>(nodes.size()) - 1;
  const int zero = static_cast<int>(std::find(nodes.begin(), nodes.end(), 0.0) - nodes.begin());
  Nodes kept{nodes.front()};
  for (const auto& [from, to] :
       {std::pair{0, std::min(zero, last)}, {std::min(zero, last), last}}) {
    for (int i = from + stride; 2 * (to - i) > stride; i += stride) kept.push_back(nodes[i]);
    if (to > from) kept.push_back(nodes[to]);
  }
  return kept;
}

}  // namespace

bool is_large(const Population& steady) {
  int values = 0;
  for (int type = 0; type < steady.size(); ++type)
    values = std::max(values, steady[type].model().nodes() * steady[type].model().rows());
  return values > kMostSmallValues;
}

Resolution exact_resolution(const Population& steady) {
  return {has_illiquid(steady.types()) ? kTwoAssetTolerance : kLinearTolerance};
}

Resolution usual_resolution(const Population& steady) {
  if (!is_large(steady)) return exact_resolution(steady);
  return {kRoughTolerance, std::nullopt, kRoughStride, kRoughMeanTolerance};
}

std::optional<Population> thinned(const Population& steady, const MeanList& means,
                                  const Resolution& resolution, const Poll& poll) {
  Types types = steady.types();
  TermsByType terms;
  bool is_thinner = false;
  for (int type = 0; type < steady.size(); ++type) {
    Model& model = types[type];
    // At first order, the grid's error is part of the answer: it decides, for one, up to which
    // frequency a bond market is stable.
    if (model.order == 1) return std::nullopt;
    const int stride = std::min(resolution.stride, model.nodes() / kLeastThinnedNodes);
    std::optional<Model> thinner;
    if (model.parts.illiquid) {
      if (resolution.halves_two_assets) thinner = coarsen_two_assets(model);
    } else if (stride > 1) {
      thinner = model.on(every_few(model.wealth, stride));
    }
    if (thinner) model = *thinner;
    is_thinner = is_thinner || thinner;
    terms.push_back(static_cast<const AgelessGroup&>(steady[type]).behaviour.terms);
  }
  if (!is_thinner) return std::nullopt;
  Population thin(types);
  thin.start_from(steady);
  Control control;
  control.poll = poll;
  control.tol_value = std::max(control.tol_value, kThinShare * resolution.in_steps);
  try {
    thin.solve(terms, control);
  } catch (const Stall&) {
    return std::nullopt;
  }
  const MeanList judged = joined(means, {kAssets, kConsumption});
  const Means fine = steady.means(judged), coarse = thin.means(judged);
  const auto stays = [&](Mean mean) {
    const double size = mean == kAssets ? steady.asset_scale(fine)
                        : mean < kMeanCount && mean != kConstrained
                            ? std::abs(fine[mean]) + kLeastMean * fine[kConsumption]
                            : std::abs(fine[mean]);
    return std::abs(coarse[mean] - fine[mean]) <= resolution.in_means * size;
  };
  if (!std::all_of(judged.begin(), judged.end(), stays)) return std::nullopt;
  return thin;
}

}  // namespace hact
