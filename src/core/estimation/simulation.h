#pragma once

#include <functional>
#include <vector>

#include "core/estimation/moving_average.h"
#include "core/estimation/sliding_products.h"

namespace hact {

// Draws samples of a sum of moving averages. Each mode's normal numbers lie on a circle, so long
// that no period of a sample sees one twice.
class Simulation {
 public:
  Simulation(int periods, const Poll& poll) : periods_(periods), pacer_(poll) {}
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  // Fails if the weights of all shocks so far are too many.
  void add_shock(const MovingAverage& shock);

  // The normal numbers that one sample takes.
  double draws() const { return 1.0 * circle() * static_cast<double>(modes_.size()); }

  // Writes `samples` of each variable, one after another, around its level.
  void draw(int samples, const Series& levels, const std::function<double()>& normal,
            std::vector<double*> columns);

 private:
  int circle() const;

  int periods_;
  Pacer pacer_;
  Fourier fourier_;
  std::vector<SlidingProducts> modes_;
  int longest_ = 0;
  double footprint_ = 0.0;
};

}  // namespace hact
