#include "core/linear/passes.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/linear/reduced_steps.h"

namespace hact {

ComplexRows transfer_functions(const ReducedType& type, Growth growth) {
  ComplexRows expected, results;
  for (const auto& expectation : type.expectations)
    expected.push_back(resolve(*expectation, growth.forward));
  for (const ReducedType::Direction& direction : type.directions) {
    const std::vector<Complex> value = resolve(*direction.value, -growth.backward);
    const auto by_value = [&](const double* weights, Complex sum) {
      return std::inner_product(value.begin(), value.end(), weights, sum);
    };
    std::vector<Complex>& means = results.emplace_back();
    for (std::size_t output = 0; output < expected.size(); ++output) {
      const ReducedType::Coupling& coupling = direction.couplings[output];
      means.push_back(by_value(coupling.mean_by_value.data(), coupling.mean_by_news));
      for (int row = 0; row < coupling.flow_by_value.rows(); ++row) {
        means.back() += expected[output][row] *
                        by_value(coupling.flow_by_value.row(row), coupling.flow_by_news[row]);
      }
    }
  }
  return results;
}

void add_effects(const ReducedType::Coupling& coupling, const Rows& news, const Rows& value,
                 double* sources, std::ptrdiff_t stride, double* mean) {
  const RowKernels kernels = row_kernels();
  kernels.add_combination(news, &coupling.mean_by_news, mean);
  kernels.add_combination(value, coupling.mean_by_value.data(), mean);
  for (int row = 0; sources != nullptr && row < coupling.flow_by_value.rows(); ++row) {
    kernels.add_combination(news, &coupling.flow_by_news[row], sources + row * stride);
    kernels.add_combination(value, coupling.flow_by_value.row(row), sources + row * stride);
  }
}

Field by_distance(const ReducedOperator& reduced, const TimeGrid& grid) {
  const int dates = grid.dates(), size = reduced.size();
  Field inputs(1, dates), history(1, (dates + 2) * size), result(dates, size);
  inputs(0, dates - 1) = 1.0;
  step_backward(reduced, grid, inputs, history);
  result.each([&](int distance, int c) {
    result(distance, c) = history(0, (dates - 1 - distance) * size + c);
  });
  return result;
}

Field products(const Field& expected, const Field& sources) {
  const RowKernels kernels = row_kernels();
  Field result(sources.nodes(), expected.nodes());
  Series weights(expected.rows());
  for (int t = 0; t < result.rows(); ++t) {
    for (int c = 0; c < expected.rows(); ++c) weights[c] = expected(t, c);
    kernels.add_combination(rows_of(sources, 0, sources.rows()), weights.data(), result.row(t));
  }
  return result;
}

void add_passes(const ReducedType& type, const TimeGrid& grid,
                const std::vector<DirectionPath>& paths, const std::vector<std::size_t>& outputs,
                int first_column, std::vector<Field>& results) {
  if (paths.empty()) return;
  const int dates = grid.dates(), columns = paths.front().inputs.nodes();
  std::vector<Field> values;
  for (const DirectionPath& path : paths) {
    const ReducedOperator& value = *type.directions[path.direction].value;
    values.emplace_back(columns, (path.inputs.rows() + 2) * value.size());
    step_backward(value, grid, path.inputs, values.back());
  }
  for (std::size_t place = 0; place < outputs.size(); ++place) {
    const ReducedOperator& expectation = *type.expectations[outputs[place]];
    const int size = expectation.size();
    Field history(columns, dates * size), means(columns, dates);
    for (std::size_t p = 0; p < paths.size(); ++p) {
      const ReducedType::Direction& direction = type.directions[paths[p].direction];
      const int count = direction.value->size();
      for (int k = 0; k < paths[p].inputs.rows(); ++k) {
        // Wealth is given at date 0.
        add_effects(direction.couplings[outputs[place]], rows_of(paths[p].inputs, k, 1),
                    rows_of(values[p], k * count, count), k > 0 ? history.row(k * size) : nullptr,
                    history.stride(), means.row(k));
      }
    }
    step_forward(expectation, grid, history);
    for (int k = 0; k < dates; ++k) {
      row_kernels().add_combination(rows_of(history, k * size, size), expectation.start.data(),
                                    means.row(k));
      for (int c = 0; c < columns; ++c)
        results[place](first_column + c, k) += type.share() * means(c, k);
    }
  }
}

void add_fake_news(const ReducedType& type, const TimeGrid& grid, std::size_t direction,
                   double weight, const std::vector<std::size_t>& outputs,
                   std::vector<Field>& results) {
  const int dates = grid.dates();
  const Field value = by_distance(*type.directions[direction].value, grid);
  Field news(dates, 1);
  news(0, 0) = 1.0;
  for (std::size_t place = 0; place < outputs.size(); ++place) {
    const ReducedOperator& expectation = *type.expectations[outputs[place]];
    Field sources(dates, expectation.size()), direct(dates, 1);
    add_effects(type.directions[direction].couplings[outputs[place]], rows_of(news, 0, 1),
                rows_of(value, 0, value.rows()), sources.row(0), sources.stride(), direct.row(0));
    const Field expected = by_distance(expectation, grid);
    Field later = products(expected, sources);

    // The first step is implicit Euler, so its source enters by another solve.
    const double regular = grid.backward(0).rate, first = grid.forward(1).rate;
    Field corrected = sources;
    ShiftedSolver(expectation.form, true).solve(first, corrected, 0);
    corrected.each([&](int s, int c) {
      corrected(s, c) = sources(s, c) + (regular - first) * corrected(s, c);
    });
    const Field first_step = products(expected, corrected);

    const double share = weight * type.share();
    Field& result = results[place];
    for (int t = 0; t < dates; ++t) {
      for (int s = 0; s < dates; ++s) {
        double entry = s >= t ? direct(s - t, 0) : 0.0;
        if (t > 0 && s > 0) {
          later(s, t) += later(s - 1, t - 1);
          entry += first_step(s - 1, t - 1) + (t > 1 && s > 1 ? later(s - 2, t - 2) : 0.0);
        }
        result(s, t) += share * entry;
      }
    }
  }
}

}  // namespace hact
