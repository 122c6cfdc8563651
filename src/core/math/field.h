#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "core/math/buffer.h"

namespace hact {

// The widest vector that a kernel uses, in doubles.
inline constexpr int kMaxLanes = 4;

inline constexpr int pad_to_lanes(int count) {
  return (count + kMaxLanes - 1) / kMaxLanes * kMaxLanes;
}

// Numbers on the wealth grid, one row per income state. Rows are padded on both sides, so kernels
// may touch a whole vector at either end; the padding holds no meaning.
class Field {
 public:
  Field() = default;
  Field(int nodes, int rows)
      : nodes_(nodes),
        rows_(rows),
        stride_(pad_to_lanes(nodes) + kMaxLanes),
        data_(stride_ * rows + 2 * std::ptrdiff_t{kMaxLanes}) {
    fill(0.0);
  }

  int nodes() const { return nodes_; }
  int rows() const { return rows_; }
  std::ptrdiff_t stride() const { return stride_; }
  double* row(int j) { return data_.data() + kMaxLanes + j * stride_; }
  const double* row(int j) const { return data_.data() + kMaxLanes + j * stride_; }
  double& operator()(int i, int j) { return row(j)[i]; }
  double operator()(int i, int j) const { return row(j)[i]; }
  void fill(double value) { data_.fill(value); }

  void add_rows(int count) {
    Field larger(nodes_, rows_ + count);
    std::copy_n(data_.data(), data_.size(), larger.data_.data());
    *this = std::move(larger);
  }

  // Calls visit(node, row) on every entry, by row and then by node.
  template <class Visit>
  void each(Visit visit) const {
    for (int j = 0; j < rows_; ++j) {
      for (int i = 0; i < nodes_; ++i) visit(i, j);
    }
  }

  // A copy with this many nodes: cut short, or continued with zeros.
  Field resized(int nodes) const {
    Field result(nodes, rows_);
    for (int j = 0; j < rows_; ++j) std::copy_n(row(j), std::min(nodes, nodes_), result.row(j));
    return result;
  }

 private:
  int nodes_ = 0;
  int rows_ = 0;
  std::ptrdiff_t stride_ = 0;
  Buffer data_;
};

}  // namespace hact
