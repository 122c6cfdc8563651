#pragma once

#include <cstddef>
#include <vector>

#include "core/estimation/pacer.h"
#include "core/math/rows.h"

namespace hact {

// A matrix of zeros, padded for the row kernels like a Field. It is cleared row by row between
// polls, since the system may take seconds to hand over hundreds of megabytes.
class Table {
 public:
  Table(int columns, int rows, Pacer& pacer)
      : columns_(columns), rows_(rows), stride_(pad_to_lanes(columns) + kMaxLanes) {
    data_.reserve(kMaxLanes + stride_ * rows);
    for (int done = 0; done <= rows; ++done) {
      data_.resize(kMaxLanes + stride_ * done);
      pacer.count(columns);
    }
  }

  int columns() const { return columns_; }
  int rows() const { return rows_; }
  double* row(int k) { return data_.data() + kMaxLanes + k * stride_; }
  const double* row(int k) const { return data_.data() + kMaxLanes + k * stride_; }
  double& operator()(int column, int k) { return row(k)[column]; }
  double operator()(int column, int k) const { return row(k)[column]; }

  // `count` rows from `first` on, between two columns.
  Rows block(int first, int count, int from, int to) const {
    return {row(first) + from, stride_, count, to - from};
  }

 private:
  int columns_;
  int rows_;
  std::ptrdiff_t stride_;
  std::vector<double> data_;
};

}  // namespace hact
