#pragma once

#include "core/dynamics/path_market.h"

namespace hact {

// Linear results are good to about this share of their size.
inline constexpr double kLinearTolerance = 1e-7;

// A shock, as the dated markets a small step `size` of the way along it and against it.
struct Shock {
  const PathMarket& plus;
  const PathMarket& minus;
  double size;
};

// Deviations from the steady state, by date.
struct Impulse {
  Series unknowns;
  DatedMeans means;
};

// The transition after `shock` to first order, around `steady`, whose unknowns are
// `steady_unknowns`. Its means are those that the market reads, and `outputs`.
Impulse impulse_response(const Population& steady, const Point& steady_unknowns, const Shock& shock,
                         MeanList outputs, const Poll& poll);

// The steady state plus `weight` times the deviations.
Series displaced(const Point& steady_unknowns, const Series& deviations, double weight);
DatedMeans displaced(const Means& steady, const DatedMeans& deviations, double weight);

}  // namespace hact
