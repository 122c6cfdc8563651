#include "core/math/gmres.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/math/rows.h"

namespace hact {
namespace {

constexpr double kResidualFloor = 4e-15;  // What rounding leaves, relative to the solution
constexpr int kCycle = 40, kShortCycle = 8;
constexpr double kKnownResidual = 100.0 * kResidualFloor;
constexpr int kMostCycles = 40;

// The least-squares problem of one cycle, kept triangular by plane rotations.
class Projection {
 public:
  explicit Projection(double length) : right_{length} {}

  // Takes a new column of the Hessenberg matrix, and returns the size of the residual.
  double add(std::vector<double> column) {
    const std::size_t k = columns_.size();
    for (std::size_t row = 0; row < k; ++row) {
      const auto [cosine, sine] = rotations_[row];
      const double upper = cosine * column[row] + sine * column[row + 1];
      column[row + 1] = cosine * column[row + 1] - sine * column[row];
      column[row] = upper;
    }
    const double length = std::hypot(column[k], column[k + 1]);
    rotations_.emplace_back(column[k] / length, column[k + 1] / length);
    column[k] = length;
    right_.push_back(-rotations_[k].second * right_[k]);
    right_[k] *= rotations_[k].first;
    columns_.push_back(std::move(column));
    return std::abs(right_.back());
  }

  // The residual, by vector of the basis.
  std::vector<double> residual() const {
    std::vector<double> parts(right_.size());
    parts.back() = right_.back();
    for (std::size_t k = rotations_.size(); k-- > 0;) {
      parts[k] = -rotations_[k].second * parts[k + 1];
      parts[k + 1] *= rotations_[k].first;
    }
    return parts;
  }

  std::vector<double> solve() const {
    std::vector<double> y(right_.begin(), right_.end() - 1);
    for (std::size_t k = y.size(); k-- > 0;) {
      y[k] /= columns_[k][k];
      for (std::size_t row = 0; row < k; ++row) y[row] -= columns_[k][row] * y[k];
    }
    return y;
  }

 private:
  std::vector<std::vector<double>> columns_;
  std::vector<std::pair<double, double>> rotations_;
  std::vector<double> right_;
};

}  // namespace

bool find_fixed_point(const AffineMap& map, Field& x, double reduction, double enough,
                      const Poll& poll) {
  const RowKernels kernels = row_kernels();
  const int length = static_cast<int>(x.stride() * x.rows());
  Buffer basis(std::size_t{kCycle + 1} * length);
  const auto vector = [&](int k) { return basis.data() + std::ptrdiff_t{k} * length; };
  const auto first = [&](int count) { return Rows{basis.data(), length, count, length}; };
  const auto size_of = [&](const double* v) {
    double square = 0.0;
    kernels.inner_products({v, 0, 1, length}, v, &square);
    return std::sqrt(square);
  };
  const double minus = -1.0, plus = 1.0;

  double goal = 0.0, before = 0.0;
  for (int cycle = 0; cycle < kMostCycles; ++cycle) {
    std::copy_n(x.row(0), length, vector(0));
    map(vector(0), true);
    kernels.add_combination({x.row(0), 0, 1, length}, &minus, vector(0));
    double left = size_of(vector(0));
    if (!std::isfinite(left) || (cycle > 2 && left > 0.98 * before)) return false;
    if (cycle == 0) goal = std::max(reduction * left, enough);
    // The last pass of the map smooths what is left.
    if (left <= std::max(2.0 * goal, kResidualFloor * size_of(x.row(0))) &&
        (cycle > 0 || left <= goal)) {
      kernels.add_combination(first(1), &plus, x.row(0));
      return true;
    }
    before = left;

    Projection projection(left);
    double scale = left;
    int count = 0;
    while (count < kCycle && left > goal && scale > 0.0) {
      poll();
      kernels.scale(1.0 / scale, length, vector(count));
      double* next = vector(count + 1);
      std::copy_n(vector(count), length, next);
      map(next, false);
      std::vector<double> column(++count + 1);
      kernels.inner_products(first(count), next, column.data());
      for (double& entry : column) entry = -entry;
      kernels.add_combination(first(count), column.data(), next);
      // The column is that of 1 - T, whose new direction is minus that of T.
      kernels.scale(-1.0, length, next);
      column[count - 1] += 1.0;
      scale = column[count] = size_of(next);
      left = projection.add(std::move(column));
    }
    kernels.add_combination(first(count), projection.solve().data(), x.row(0));
    // A short cycle knows its residual well enough to spare that pass.
    if (count <= kShortCycle && left <= goal && goal > kKnownResidual * size_of(x.row(0))) {
      std::vector<double> residual = projection.residual();
      residual.back() = scale > 0.0 ? residual.back() / scale : 0.0;
      kernels.add_combination(first(count + 1), residual.data(), x.row(0));
      return true;
    }
  }
  return false;
}

}  // namespace hact
