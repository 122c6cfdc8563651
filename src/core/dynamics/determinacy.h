#pragma once

#include "core/dynamics/structure.h"

namespace hact {

// By faced input and then by mean: households' response to an input that grows so, over that input.
using Transfer = std::function<const ComplexRows&(Growth)>;

struct Determinacy {
  // Zero if one path is bounded, positive if many are, and negative if none is.
  int winding_number = 0;
  // The s of the least damped oscillation exp(s t), or zero if all die out soon.
  Complex cycle{};
  Complex fading_cycle{};  // The same among the stable roots
  // Roughly the sizes of the fastest stable and unstable roots.
  double fastest_decay = 0.0;
  double fastest_growth = 0.0;
  // Steps of about this length give the discrete equations a root that the true ones lack.
  double false_root_step = INFINITY;
  // Whether a root lies so near the imaginary axis that households' grid could move it across.
  bool is_marginal = false;
  // Whether the cycle is faster than the equations' own rates, and so may come from a reduction.
  bool has_fast_cycle = false;
};

struct CountLimits {
  double highest_frequency;  // Beyond it, the grid would make up roots.
  double grid_error;         // Of households' responses, as a share of them
};

// The test of Auclert, Rognlie and Straub (2023), on the imaginary axis: one stable root is needed
// for each stock that is free to start anywhere. `means` are those of `households`.
Determinacy count_bounded_paths(const LocalMarket& market, const Structure& structure,
                                const MeanList& means, const Transfer& households,
                                const CountLimits& limits);

}  // namespace hact
