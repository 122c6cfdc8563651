#include "core/math/bordered_band.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/math/rows.h"

namespace hact {

BorderedBand::BorderedBand(const std::vector<BandRow>& band, int band_columns, int block,
                           const BorderRow& border, const Poll& poll)
    : columns_(band_columns), is_filled_(band_columns) {
  const int size = static_cast<int>(band.size()), border_columns = size - columns_;
  // The last batch has the rows with nothing in the band.
  batches_.resize((block > 0 ? columns_ / block : 0) + 1);
  for (int row = 0; row < size; ++row) {
    if (band[row].empty()) {
      batches_.back().rows.push_back(row);
      continue;
    }
    const auto [low, high] = std::minmax_element(band[row].begin(), band[row].end());
    batches_[low->first / block].rows.push_back(row);
    width_ = std::max(width_, high->first + 1 - low->first / block * block);
  }
  triangle_ = Field(width_, columns_);

  // The rows being reduced have the band's window and then the border. Of the triangle, only the
  // window's rows need their border, so `pending` holds those in a ring.
  const int offset = pad_to_lanes(width_) + kMaxLanes;
  Field pending(border_columns, std::max(width_, 1)), rest(border_columns, border_columns);
  int finished = 0;
  for (std::size_t b = 0; b < batches_.size(); ++b) {
    poll();
    Batch& batch = batches_[b];
    const int first = static_cast<int>(b) * block;
    Field front(offset + border_columns, static_cast<int>(batch.rows.size()));
    for (int k = 0; k < front.rows(); ++k) {
      for (const auto& [column, value] : band[batch.rows[k]]) front(column - first, k) += value;
      border(batch.rows[k], front.row(k) + offset);
    }
    const int left = reduce(batch, first, front, pending);
    if (finished + left > border_columns) return;
    for (int k = 0; k < left; ++k)
      std::copy_n(front.row(k) + offset, border_columns, rest.row(finished++));
  }
  dense_.emplace(std::move(rest), poll);
}

// Returns how many rows are left with nothing in the band. They are the first of `front`.
int BorderedBand::reduce(Batch& batch, int first, Field& front, Field& pending) {
  const RowKernels kernels = row_kernels();
  const int border_columns = pending.nodes(), offset = front.nodes() - border_columns;
  Field product(front.nodes(), 1);
  int count = front.rows();
  for (int c = 0; c < std::min(width_, columns_ - first) && count > 0; ++c) {
    const int column = first + c, length = width_ - c;
    Series weights(count);
    for (int k = 0; k < count; ++k) weights[k] = front(c, k);
    if (largest_size(weights) == 0.0) continue;
    double* own = triangle_.row(column);
    double* own_border = pending.row(column % width_);
    const bool adopts = !is_filled_[column];
    if (adopts) {
      is_filled_[column] = true;
      weights.pop_back();
      --count;
      std::copy_n(front.row(count) + c, length, own);
      std::copy_n(front.row(count) + offset, border_columns, own_border);
    }
    // The reflection is I - v v', for v = (lead, weights) of squared length 2.
    const double size = std::hypot(*own, norm(weights));
    const double scale = 1.0 / (std::sqrt(size) * std::sqrt(size + std::abs(*own)));
    const double lead = (*own + std::copysign(size, *own)) * scale;
    for (double& weight : weights) weight *= scale;
    product.fill(0.0);
    const Rows rows{front.row(0) + c, front.stride(), count, front.nodes() - c};
    kernels.add_combination(rows, weights.data(), product.row(0) + c);
    kernels.add_combination({own, 0, 1, length}, &lead, product.row(0) + c);
    kernels.add_combination({own_border, 0, 1, border_columns}, &lead, product.row(0) + offset);
    const double minus_lead = -lead;
    kernels.add_combination({product.row(0) + c, 0, 1, length}, &minus_lead, own);
    kernels.add_combination({product.row(0) + offset, 0, 1, border_columns}, &minus_lead,
                            own_border);
    for (int k = 0; k < count; ++k) {
      const double weight = -weights[k];
      if (weight == 0.0) continue;
      kernels.add_combination({product.row(0) + c, 0, 1, rows.length}, &weight, front.row(k) + c);
    }
    batch.reflections.push_back({column, adopts, lead, std::move(weights)});
  }
  return count;
}

std::pair<Series, Series> BorderedBand::reflect(const Series& right) const {
  Series upper(columns_), rest, front;
  for (const Batch& batch : batches_) {
    front.clear();
    for (const int row : batch.rows) front.push_back(right[row]);
    for (const auto& [column, adopts, own, weights] : batch.reflections) {
      if (adopts) {
        upper[column] = front.back();
        front.pop_back();
      }
      const double product =
          std::inner_product(weights.begin(), weights.end(), front.begin(), own * upper[column]);
      upper[column] -= own * product;
      for (std::size_t k = 0; k < front.size(); ++k) front[k] -= weights[k] * product;
    }
    rest.insert(rest.end(), front.begin(), front.end());
  }
  return {upper, rest};
}

Series BorderedBand::solve(const Series& right,
                           const std::function<Series(const Series&)>& times_border) const {
  if (!dense_) return Series(right.size(), NAN);
  Series border = dense_->solve(reflect(right).second);
  if (columns_ == 0) return border;
  Series left = times_border(border);
  for (std::size_t row = 0; row < left.size(); ++row) left[row] = right[row] - left[row];
  Series x = reflect(left).first;
  for (int c = columns_ - 1; c >= 0; --c) {
    const double* row = triangle_.row(c);
    const int length = std::min(width_, columns_ - c);
    x[c] = (x[c] - std::transform_reduce(row + 1, row + length, x.data() + c + 1, 0.0)) / *row;
  }
  x.insert(x.end(), border.begin(), border.end());
  return x;
}

}  // namespace hact
