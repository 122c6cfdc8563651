#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "core/math/dense.h"
#include "core/math/row_solver.h"

namespace hact {

// A square system whose first columns form a band and whose last, the border, are dense.
// Householder reflections remove the band, which leaves a small dense system for the border.
// Elimination would be cheaper, but can be unstable over many dates when equations have roots of
// both signs.
class BorderedBand {
 public:
  // A row's entries in the band, as columns and values. A column may come more than once.
  using BandRow = std::vector<std::pair<int, double>>;
  // Adds a row's entries in the border to `out`.
  using BorderRow = std::function<void(int row, double* out)>;

  // The band's columns come in blocks of `block`, and each row spans only a few of them.
  BorderedBand(const std::vector<BandRow>& band, int band_columns, int block,
               const BorderRow& border, const Poll& poll);

  // The band's unknowns and then the border's. `times_border` multiplies the border by the latter.
  // The result is not finite if the system is singular.
  Series solve(const Series& right, const std::function<Series(const Series&)>& times_border) const;

 private:
  // A reflection of one column's row of the triangle together with the rows of a batch. Where the
  // triangle has no such row yet, it takes the batch's last, and `adopts`.
  struct Reflection {
    int column;
    bool adopts;
    double own;
    Series weights;
  };
  // The rows that start in one block.
  struct Batch {
    std::vector<int> rows;
    std::vector<Reflection> reflections;
  };

  int reduce(Batch& batch, int first, Field& front, Field& pending);
  // Splits `right` into its parts for the triangle and for the dense system.
  std::pair<Series, Series> reflect(const Series& right) const;

  int columns_;
  int width_ = 0;
  std::vector<Batch> batches_;
  Field triangle_;  // Each row starts at its diagonal.
  std::vector<bool> is_filled_;
  std::optional<RowSolver> dense_;
};

}  // namespace hact
