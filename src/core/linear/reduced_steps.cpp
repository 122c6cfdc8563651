#include "core/linear/reduced_steps.h"

#include <algorithm>
#include <cmath>

namespace hact {
namespace {

// Adds the history of a step to the block at `row`, from the blocks at `last` and `before`.
void add_history(const RowKernels& kernels, const Stride& stride, int size, int row, int last,
                 int before, Field& history) {
  const double weights[] = {stride.rate * (1.0 + stride.lead), -stride.rate * stride.lead};
  const int length = static_cast<int>(size * history.stride()) - kMaxLanes;
  const Rows blocks{history.row(last), (before - last) * history.stride(), 2, length};
  kernels.add_combination(blocks, weights, history.row(row));
}

int shortest_step(const TimeGrid& grid) {
  int shortest = grid.follows_jump(1) ? 1 : 0;
  for (int k = 1; k + 1 < grid.dates(); ++k) {
    if (!grid.follows_jump(k + 1) && grid.step(k) < grid.step(shortest)) shortest = k;
  }
  return shortest;
}

}  // namespace

void step_backward(const ReducedOperator& reduced, const TimeGrid& grid, const Field& inputs,
                   Field& history) {
  const int size = reduced.size();
  const RowKernels kernels = row_kernels();
  ShiftedSolver solver(reduced.form, false);
  for (int k = inputs.rows() - 1; k >= 0 && size > 0; --k) {
    const Stride stride = grid.backward(k);
    for (int c = 0; c < size; ++c) {
      kernels.add_combination(rows_of(inputs, k, 1), &reduced.start[c], history.row(k * size + c));
    }
    add_history(kernels, stride, size, k * size, (k + 1) * size, (k + 2) * size, history);
    solver.solve(stride.rate, history, k * size);
  }
}

void step_forward(const ReducedOperator& reduced, const TimeGrid& grid, Field& history) {
  const int size = reduced.size();
  const RowKernels kernels = row_kernels();
  ShiftedSolver solver(reduced.form, true);
  for (int k = 1; k < grid.dates() && size > 0; ++k) {
    const Stride stride = grid.forward(k);
    add_history(kernels, stride, size, k * size, (k - 1) * size, std::max(k - 2, 0) * size,
                history);
    solver.solve(stride.rate, history, k * size);
  }
}

std::vector<Complex> resolve(const ReducedOperator& reduced, Complex shift) {
  const int size = reduced.size();
  ComplexRows matrix(size, std::vector<Complex>(size));
  for (int row = 0; row < size; ++row) {
    for (int c = std::max(row - 1, 0); c < size; ++c) matrix[row][c] = reduced.form(row, c);
    matrix[row][row] += shift;
  }
  std::vector<Complex> x(reduced.start.begin(), reduced.start.end());
  solve_complex(std::move(matrix), x);
  return x;
}

bool resolves_cycles(const ReducedOperator& reduced, const TimeGrid& grid, double tolerance) {
  const int size = reduced.size();
  const double slowest = 10.0 / grid.time(grid.dates() - 1), fastest = 1.0 / grid.step(0);
  for (int k = 0; std::ldexp(slowest, k) < fastest; ++k) {
    const std::vector<Complex> x = resolve(reduced, {0.0, std::ldexp(slowest, k)});
    const auto part = [&](int vector) {
      Complex sum = 0.0;
      for (int c = 0; c < size; ++c) sum += reduced.rotation(vector, c) * x[c];
      return std::abs(sum);
    };
    if (!(part(size - 1) + part(size - 2) + part(size - 3) <= tolerance * part(0))) return false;
  }
  return true;
}

Series shifts_for(const TimeGrid& grid) {
  const double slowest = 10.0 / grid.time(grid.dates() - 1);
  const double fastest = std::max(1.0 / grid.step(shortest_step(grid)), slowest);
  const int count =
      std::clamp(static_cast<int>(std::ceil(std::log(fastest / slowest) / 2.0)) + 1, 2, 5);
  Series shifts(count);
  for (int k = 0; k < count; ++k)
    shifts[k] = slowest * std::pow(fastest / slowest, k / (count - 1.0));
  return shifts;
}

bool resolves_grid(const ReducedOperator& reduced, const TimeGrid& grid, double tolerance) {
  constexpr int kProbes = 4, kNewest = 3;
  const int dates = grid.dates(), size = reduced.size();
  Field inputs(kProbes, dates), history(kProbes, (dates + 2) * size), newest(kProbes, 1);
  const int probed[kProbes] = {dates - 1, dates / 2, dates / 6,
                               std::min(shortest_step(grid) + 8, dates - 1)};
  for (int probe = 0; probe < kProbes; ++probe) inputs(probe, probed[probe]) = 1.0;
  step_backward(reduced, grid, inputs, history);

  // The newest vectors' parts, and for scale the oldest one's, summed over time.
  const RowKernels kernels = row_kernels();
  Series weights(size);
  double tail[kProbes] = {}, whole[kProbes] = {};
  for (int back = 0; back <= kNewest; ++back) {
    const int vector = back < kNewest ? size - 1 - back : 0;
    for (int c = 0; c < size; ++c) weights[c] = reduced.rotation(vector, c);
    for (int k = 0; k < dates; ++k) {
      newest.fill(0.0);
      kernels.add_combination(rows_of(history, k * size, size), weights.data(), newest.row(0));
      double* sums = back < kNewest ? tail : whole;
      for (int probe = 0; probe < kProbes; ++probe)
        sums[probe] += grid.step(k) * std::abs(newest(probe, 0));
    }
  }
  for (int probe = 0; probe < kProbes; ++probe) {
    if (!(tail[probe] <= tolerance * whole[probe])) return false;
  }
  return true;
}

}  // namespace hact
