#include "core/linear/frequency_response.h"

#include <cmath>

namespace hact {
namespace {

constexpr int kMostNodes = 400;
constexpr double kAssetTolerance = 0.01;

}  // namespace

std::optional<Population> FrequencyResponse::coarser(const Population& steady, const Poll& poll) {
  Types types = steady.types();
  TermsByType terms;
  bool is_coarser = false;
  for (int type = 0; type < steady.size(); ++type) {
    Model& model = types[type];
    // At first order, the grid decides up to which frequency a bond market is stable.
    if (model.order == 1 || model.parts.illiquid) return std::nullopt;
    for (auto nodes = coarsen(model.wealth); nodes && model.nodes() > kMostNodes;
         nodes = coarsen(model.wealth)) {
      model = model.on(*nodes);
      is_coarser = true;
    }
    terms.push_back(static_cast<const AgelessGroup&>(steady[type]).behaviour.terms);
  }
  if (!is_coarser) return std::nullopt;

  Population coarse(types);
  Control control;
  control.poll = poll;
  try {
    coarse.solve(terms, control);
  } catch (const Stall&) {
    return std::nullopt;
  }
  const Means means = steady.means({kAssets});
  const double gap = coarse.means({kAssets})[kAssets] - means[kAssets];
  if (!(std::abs(gap) <= kAssetTolerance * steady.asset_scale(means))) return std::nullopt;
  return coarse;
}

}  // namespace hact
