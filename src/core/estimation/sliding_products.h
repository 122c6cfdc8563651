#pragma once

#include <vector>

#include "core/estimation/fourier.h"
#include "core/math/dense.h"
#include "core/math/field.h"

namespace hact {

// Cross-correlations: the inner products of each row of some weights with a signal, at `shifts`
// successive places. Short ones are summed directly, and long ones by overlap-save.
class SlidingProducts {
 public:
  SlidingProducts(const Field& weights, int shifts, Fourier& fourier, Pacer& pacer);

  // How many numbers one that is made from these would hold.
  static double footprint(const Field& weights, int shifts);

  int length() const { return length_; }

  // sums[row][shift] += the sum over k of weights(k, row) * signal[shift + k]. The signal must be
  // finite for length() + shifts + kMaxLanes numbers.
  void add(const double* signal, const std::vector<double*>& sums, Pacer& pacer) const;

 private:
  void add_directly(const double* signal, const std::vector<double*>& sums, Pacer& pacer) const;

  int length_;
  int shifts_;
  int size_;  // Of the transforms, or 0 for direct sums
  const Fourier* fourier_;
  Field weights_;
  // Two rows share a transform, as its real and imaginary part. Each is divided by its norm, so
  // that the rounding of a large one does not swamp the other.
  std::vector<Spectrum> spectra_;
  Series norms_;
};

}  // namespace hact
