#pragma once

#include <complex>
#include <vector>

#include "core/estimation/pacer.h"

namespace hact {

using Spectrum = std::vector<std::complex<double>>;

// Without the care for infinities that makes the standard product slow.
inline std::complex<double> times(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

// The fast Fourier transform in radix 2, which unlike Eigen's can be interrupted. Frequencies stay
// in bit-reversed order, since a convolution needs no other.
class Fourier {
 public:
  // Makes ready for any power of two up to `size`.
  void reserve(int size, Pacer& pacer);

  void forward(std::complex<double>* x, int size, Pacer& pacer) const;
  // The inverse, times `size`.
  void backward(std::complex<double>* x, int size, Pacer& pacer) const;

 private:
  Spectrum roots_{1.0};  // Entry half + k is exp(-i pi k / half), for each power of two.
};

}  // namespace hact
