#pragma once

#include <array>

#include "core/dynamics/path_system.h"

namespace hact {

// Keeps the interest in households' Jacobians in step with a search for a path. They come with the
// wealth and returns of the final steady state, but an asset's price moves with those of the date.
// What is left between the two would outweigh all that households do within a step.
class PathInterest {
 public:
  // Both must outlive this.
  PathInterest(const Economy& last, const TimeGrid& grid);

  // Makes `jacobians` pay the returns of `terms` on `stocks`.
  void update(const DatedMeans& stocks, const DatedTerms& terms, HouseholdJacobians& jacobians);

  // By date: the interest in `mean` that they miss on the way to other stocks and terms. A search
  // has nothing to learn from that.
  Series left_out(Mean mean, const DatedMeans& stocks, const DatedTerms& terms) const;

 private:
  // By date.
  struct Interest {
    Series stock;
    Series yield;
  };

  Interest change_to(std::size_t s, const DatedMeans& stocks, const DatedTerms& terms) const;
  void add(const Interest& more, double slope, int first, Field& flow, Field& level) const;

  const Economy& last_;
  const TimeGrid& grid_;
  std::array<Interest, 2> paid_;  // By stock
};

}  // namespace hact
