#include "core/estimation/fourier.h"

namespace hact {
namespace {

// Up to this size the data stay in the cache, and loops beat recursion.
constexpr int kCachedSize = 1024;

// Butterflies between the halves of each stretch of 2 * `half` numbers, and their inverse.
void split(std::complex<double>* x, int size, int half, const std::complex<double>* roots) {
  for (const auto* end = x + size; x != end; x += std::ptrdiff_t{2} * half) {
    for (int k = 0; k < half; ++k) {
      const std::complex<double> a = x[k], b = x[half + k];
      x[k] = a + b;
      x[half + k] = times(a - b, roots[half + k]);
    }
  }
}

void merge(std::complex<double>* x, int size, int half, const std::complex<double>* roots) {
  for (const auto* end = x + size; x != end; x += std::ptrdiff_t{2} * half) {
    for (int k = 0; k < half; ++k) {
      const std::complex<double> a = x[k], b = times(x[half + k], std::conj(roots[half + k]));
      x[k] = a + b;
      x[half + k] = a - b;
    }
  }
}

}  // namespace

void Fourier::reserve(int size, Pacer& pacer) {
  roots_.reserve(size);
  for (auto half = static_cast<int>(roots_.size()); half < size; half *= 2) {
    for (int k = 0; k < half; ++k) {
      roots_.push_back(std::polar(1.0, -3.141592653589793 * k / half));
      pacer.count(10.0);
    }
  }
}

void Fourier::forward(std::complex<double>* x, int size, Pacer& pacer) const {
  pacer.count(size);
  if (size <= kCachedSize) {
    for (int half = size / 2; half > 0; half /= 2) split(x, size, half, roots_.data());
    return;
  }
  split(x, size, size / 2, roots_.data());
  forward(x, size / 2, pacer);
  forward(x + size / 2, size / 2, pacer);
}

void Fourier::backward(std::complex<double>* x, int size, Pacer& pacer) const {
  pacer.count(size);
  if (size <= kCachedSize) {
    for (int half = 1; half < size; half *= 2) merge(x, size, half, roots_.data());
    return;
  }
  backward(x, size / 2, pacer);
  backward(x + size / 2, size / 2, pacer);
  merge(x, size, size / 2, roots_.data());
}

}  // namespace hact
