#include "core/estimation/sliding_products.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/math/rows.h"

namespace hact {
namespace {

// What a row's share of the transforms costs for each point and level, in direct multiplications.
constexpr double kTransformCost = 24.0;

// Direct sums take this many shifts between polls.
constexpr int kShiftsAtOnce = 64;

// The size of transform that yields a window's worth of shifts, or 0 if direct sums are cheaper.
int transform_size(int length, int shifts) {
  int size = 2;
  while (size < length + std::min(length, shifts)) size *= 2;
  const double blocks = std::ceil(shifts / (size - length + 1.0));
  return kTransformCost * (blocks + 1.0) * size * std::log2(size) < 1.0 * length * shifts ? size
                                                                                          : 0;
}

}  // namespace

double SlidingProducts::footprint(const Field& weights, int shifts) {
  return (weights.rows() + 1.0) *
         std::max(weights.nodes(), transform_size(weights.nodes(), shifts));
}

SlidingProducts::SlidingProducts(const Field& weights, int shifts, Fourier& fourier, Pacer& pacer)
    : length_(weights.nodes()),
      shifts_(shifts),
      size_(transform_size(length_, shifts)),
      fourier_(&fourier) {
  if (size_ == 0) {
    weights_ = weights;
    return;
  }
  fourier.reserve(size_, pacer);
  for (int row = 0; row < weights.rows(); ++row) {
    const double* own = weights.row(row);
    const double norm = std::sqrt(std::inner_product(own, own + length_, own, 0.0));
    norms_.push_back(norm);
    if (row % 2 == 0) spectra_.emplace_back(size_);
    // Reflected about the origin, which makes a convolution of the correlation.
    const std::complex<double> unit(row % 2 == 0 ? 1.0 : 0.0, row % 2);
    for (int k = 0; k < length_ && norm > 0.0; ++k)
      spectra_.back()[k == 0 ? 0 : size_ - k] += unit * (own[k] / norm);
    pacer.count(size_);
  }
  for (Spectrum& spectrum : spectra_) fourier.forward(spectrum.data(), size_, pacer);
}

void SlidingProducts::add_directly(const double* signal, const std::vector<double*>& sums,
                                   Pacer& pacer) const {
  const RowKernels kernels = row_kernels();
  double products[kShiftsAtOnce];
  for (int first = 0; first < shifts_; first += kShiftsAtOnce) {
    const Rows shifted{signal + first, 1, std::min(kShiftsAtOnce, shifts_ - first), length_};
    for (int row = 0; row < weights_.rows(); ++row) {
      kernels.inner_products(shifted, weights_.row(row), products);
      for (int k = 0; k < shifted.count; ++k) sums[row][first + k] += products[k];
      pacer.count((length_ + 1.0) * shifted.count);
    }
  }
}

void SlidingProducts::add(const double* signal, const std::vector<double*>& sums,
                          Pacer& pacer) const {
  if (size_ == 0) return add_directly(signal, sums, pacer);
  Spectrum block(size_), product(size_);
  const int step = size_ - length_ + 1;
  for (int first = 0; first < shifts_; first += step) {
    const int count = std::min(step, shifts_ - first);
    std::fill(std::copy_n(signal + first, count + length_ - 1, block.begin()), block.end(), 0.0);
    fourier_->forward(block.data(), size_, pacer);
    for (std::size_t row = 0; row < norms_.size(); ++row) {
      if (row % 2 == 0) {
        std::transform(block.begin(), block.end(), spectra_[row / 2].begin(), product.begin(),
                       [](auto a, auto b) { return times(a, b); });
        fourier_->backward(product.data(), size_, pacer);
      }
      const double scale = norms_[row] / size_;
      for (int k = 0; k < count; ++k)
        sums[row][first + k] += scale * (row % 2 == 0 ? product[k].real() : product[k].imag());
    }
  }
}

}  // namespace hact
