#include "core/estimation/simulation.h"

#include <algorithm>

namespace hact {
namespace {

// In multiplications, for the pace of polls.
constexpr double kDrawCost = 10.0;

bool has_only_small_factors(int number) {
  for (const int factor : {2, 3, 5})
    while (number % factor == 0) number /= factor;
  return number == 1;
}

}  // namespace

void Simulation::add_shock(const MovingAverage& shock) {
  for (const Field& mode : shock.modes) footprint_ += SlidingProducts::footprint(mode, periods_);
  if (footprint_ > kMostNumbers) throw Failure("too_many_weights", {{"most", kMostNumbers}});
  for (const Field& mode : shock.modes) {
    if (mode.nodes() == 0) continue;
    modes_.emplace_back(mode, periods_, fourier_, pacer_);
    longest_ = std::max(longest_, mode.nodes());
  }
}

// Any longer circle would do, but a seed's samples depend on this choice, which is R's nextn().
int Simulation::circle() const {
  int size = periods_ + longest_;
  while (!has_only_small_factors(size)) ++size;
  return size;
}

void Simulation::draw(int samples, const Series& levels, const std::function<double()>& normal,
                      std::vector<double*> columns) {
  const int size = circle();
  // Time runs backward here, from the last period, as the lags of the weights do.
  Series past(size + kMaxLanes);
  for (int sample = 0; sample < samples; ++sample) {
    for (double* column : columns) {
      std::fill_n(column, periods_, 0.0);
      pacer_.count(periods_);
    }
    for (const SlidingProducts& mode : modes_) {
      for (int k = 0; k < size; ++k) {
        past[periods_ - 1 - k + (k < periods_ ? 0 : size)] = normal();
        pacer_.count(kDrawCost);
      }
      mode.add(past.data(), columns, pacer_);
    }
    for (std::size_t k = 0; k < columns.size(); ++k) {
      std::reverse(columns[k], columns[k] + periods_);
      for (int period = 0; period < periods_; ++period) columns[k][period] += levels[k];
      columns[k] += periods_;
      pacer_.count(periods_);
    }
  }
}

}  // namespace hact
