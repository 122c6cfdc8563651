#include "core/math/two_asset_system.h"

#include <algorithm>

#include "core/math/gmres.h"

namespace hact {
namespace {

// Runs on into the padding, which lets the compiler use vectors.
void add_products(int count, const double* __restrict a, const double* __restrict b,
                  double* __restrict sum) {
  for (int i = 0; i < count; i += kMaxLanes) {
    for (int lane = 0; lane < kMaxLanes; ++lane) sum[i + lane] += a[i + lane] * b[i + lane];
  }
}

}  // namespace

TwoAssetSystem::TwoAssetSystem(int nodes, int layers, int states, const std::vector<Link>& links,
                               int reach)
    : lines(layers, JumpSystem(nodes, states, links, reach)),
      up(nodes, layers * states),
      down(up),
      work_(nodes, states) {
  if (reach == 2) far_up = far_down = up;
  solvers_.reserve(layers);
  for (int layer = 0; layer < layers; ++layer) solvers_.emplace_back(nodes, states, reach);
}

void TwoAssetSystem::relink(const std::vector<Link>& links) {
  for (JumpSystem& line : lines) line.relink(links);
}

void TwoAssetSystem::factor(double lag) {
  lag_ = lag;
  for (std::size_t layer = 0; layer < lines.size(); ++layer) solvers_[layer].factor(lines[layer]);
}

template <bool Transposed>
void TwoAssetSystem::relax(int layer, const Field* right, double* x) {
  const int layers = static_cast<int>(lines.size()), nodes = up.nodes();
  for (int j = 0; j < work_.rows(); ++j) {
    const int row = j * layers + layer;
    double* sum = work_.row(j);
    const double* own = x + row * up.stride();
    if (right != nullptr) {
      std::copy_n(right->row(row), pad_to_lanes(nodes), sum);
    } else {
      std::fill_n(sum, pad_to_lanes(nodes), 0.0);
    }
    for (int i = 0; lag_ > 0.0 && i < nodes; ++i) sum[i] += lag_ * own[i];
    const auto add = [&](int offset, const Field& towards, const Field& back) {
      if (layer + offset < 0 || layer + offset >= layers) return;
      add_products(nodes, Transposed ? back.row(row + offset) : towards.row(row),
                   own + offset * up.stride(), sum);
    };
    add(1, up, down);
    add(-1, down, up);
    if (far_up.nodes() == 0) continue;
    add(2, far_up, far_down);
    add(-2, far_down, far_up);
  }
  if constexpr (Transposed) {
    solvers_[layer].solve_transposed(work_);
  } else {
    solvers_[layer].solve(work_);
  }
  for (int j = 0; j < work_.rows(); ++j)
    std::copy_n(work_.row(j), nodes, x + (j * layers + layer) * up.stride());
}

template <bool Transposed>
bool TwoAssetSystem::iterate(const Field& right, Field& x, double reduction, double enough,
                             const Poll& poll) {
  const int last = static_cast<int>(lines.size()) - 1;
  const auto sweep = [&](double* values, bool with_constant) {
    for (int turn = 0; turn <= 2 * last; ++turn) {
      relax<Transposed>(turn <= last ? last - turn : turn - last, with_constant ? &right : nullptr,
                        values);
    }
  };
  return find_fixed_point(sweep, x, reduction, enough, poll);
}

bool TwoAssetSystem::solve(const Field& right, Field& x, double reduction, double enough,
                           const Poll& poll) {
  return iterate<false>(right, x, reduction, enough, poll);
}

bool TwoAssetSystem::solve_transposed(const Field& right, Field& x, double reduction, double enough,
                                      const Poll& poll) {
  return iterate<true>(right, x, reduction, enough, poll);
}

}  // namespace hact
