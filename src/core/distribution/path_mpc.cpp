#include "core/distribution/path_mpc.h"

#include <numeric>
#include <utility>

#include "core/distribution/motion.h"
#include "core/distribution/mpc.h"

namespace hact {

Field propensity_along(const Model& model, const std::vector<Behaviour>& by_span,
                       const std::vector<double>& lengths, double amount, const Poll& poll) {
  Motion motion(model);
  const double horizon = std::accumulate(lengths.begin(), lengths.end(), 0.0);
  return settle_propensities(model, by_span.front().drift, horizon, amount, 8, [&](int steps) {
    Field total = model.field();
    for (std::size_t k = by_span.size(); k-- > 0;) {
      total = cumulate_consumption(model, motion, by_span[k], lengths[k], steps, std::move(total),
                                   poll);
    }
    return total;
  });
}

}  // namespace hact
