#pragma once

#include <optional>

#include "core/distribution/population.h"

namespace hact {

// How exactly households' linear dynamics are followed.
struct Resolution {
  // The share of a response that the newest vectors of a reduction may carry: for steps in time,
  // and for inputs that oscillate, if that is asked. Its error is a tenth of that to twice that.
  double in_steps;
  std::optional<double> in_cycles{};
  // Households of second order with one asset may keep only one of so many nodes, if no mean then
  // changes by more than this share.
  int stride = 1;
  double in_means = 0.0;
  bool halves_two_assets = false;  // Whether those may keep every other node, on the same terms
};

inline constexpr int kAnyStride = 1 << 20;

// Linear results can be good to about this share of their size.
inline constexpr double kLinearTolerance = 1e-7;

// Whether exact linear dynamics would cost more than all else. They are far more exact than steps
// in time are, so large households start with rough ones.
bool is_large(const Population& steady);

// For responses and Jacobians.
Resolution exact_resolution(const Population& steady);
Resolution usual_resolution(const Population& steady);

// The steady state on the nodes that `resolution` leaves, unless that is all of them. `means` are
// those that must stay.
std::optional<Population> thinned(const Population& steady, const MeanList& means,
                                  const Resolution& resolution, const Poll& poll);

}  // namespace hact
