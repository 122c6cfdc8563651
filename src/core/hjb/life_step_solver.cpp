#include "core/hjb/life_step_solver.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hact {
namespace {

constexpr int kFewestStates = 3;  // With fewer, BlockSolver has kernels that are as fast.

// How many sweeps take as long as a direct solve.
double affordable_sweeps(const JumpSystem& system) {
  const double states = system.up.rows();
  return 5.0 * states / (2.0 + 1.5 * static_cast<double>(system.links.size()) / states);
}

// Runs on into the padding, which lets the compiler use vectors.
void add_switched(int count, const double* __restrict rates, const double* __restrict from,
                  double* __restrict sum) {
  for (int i = 0; i < count; i += kMaxLanes) {
    for (int lane = 0; lane < kMaxLanes; ++lane) sum[i + lane] += rates[i + lane] * from[i + lane];
  }
}

// Copies a row, and adds the squares of its change and of its new size.
void replace_row(int count, const double* __restrict from, double* __restrict to, double& change,
                 double& size) {
  double changes[kMaxLanes] = {}, sizes[kMaxLanes] = {};
  for (int i = 0; i < count; i += kMaxLanes) {
    for (int lane = 0; lane < kMaxLanes; ++lane) {
      const double next = from[i + lane], step = next - to[i + lane];
      changes[lane] += step * step;
      sizes[lane] += next * next;
      to[i + lane] = next;
    }
  }
  for (int lane = 0; lane < kMaxLanes; ++lane) change += changes[lane], size += sizes[lane];
}

}  // namespace

bool LifeStepSolver::pays(const JumpSystem& system, double switching, double slack,
                          double accuracy) {
  // A sweep has two halves, and each leaves the share of households who switch within the step.
  const double left = std::pow(switching / (switching + slack), 2.0 * affordable_sweeps(system));
  return system.is_wide() && system.up.rows() >= kFewestStates && left < accuracy;
}

// As in BlockSolver, each pivot is a sum of rates.
void LifeStepSolver::factor(const JumpSystem& system) {
  system_ = &system;
  const int nodes = system.up.nodes(), states = system.up.rows();
  if (pivots_.empty()) {
    pivots_.resize(static_cast<std::size_t>(nodes + 4) * states);
    iterate_ = work_ = Field(nodes, states);
  }
  // The rate of leaving the state, and then the chance of that before climbing.
  Field& leak = work_;
  leak.fill(0.0);
  for (int j = 0; j < states; ++j) std::copy_n(system.slack.row(j), nodes, leak.row(j));
  int row = 0;
  for (const Link& link : system.links) {
    for (const int from : {link.first, link.second}) {
      const double* rates = system.switching.row(row++);
      for (int i = 0; i < nodes; ++i) leak(i, from) += rates[i];
    }
  }
  for (int i = 0; i < nodes; ++i) {
    Pivot* own = &pivots_[static_cast<std::size_t>(i + 2) * states];
    const Pivot *below = own - states, *lowest = below - states;
    for (int j = 0; j < states; ++j) {
      const double far_down = system.far_down(i, j), far_up = system.far_up(i, j);
      const double down = system.down(i, j) + far_down * lowest[j].up;
      const double up = system.up(i, j) + down * below[j].far_up;
      const double lost = leak(i, j) + down * leak(i - 1, j) + far_down * leak(i - 2, j);
      const double inverse = 1.0 / (lost + up + far_up);
      own[j] = {inverse, down * inverse, far_down * inverse, up * inverse, far_up * inverse};
      leak(i, j) = lost * inverse;
    }
  }
}

// States take turns at each node, so that their chains of dependence overlap. The padding of `x`
// must be zero.
template <bool Transposed>
void LifeStepSolver::solve_states(int first, int every, Field& x) const {
  const int nodes = x.nodes();
  const std::ptrdiff_t states = x.rows(), stride = every * x.stride();
  const auto at_node = [&](int i, const auto& update) {
    const Pivot* pivot = &pivots_[(i + 2) * states];
    double* own = x.row(first) + i;
    for (std::ptrdiff_t j = first; j < states; j += every, own += stride) update(pivot + j, own);
  };
  for (int i = 0; i < nodes; ++i) {
    at_node(i, [&](const Pivot* p, double* v) {
      v[0] = Transposed ? v[0] + p[-2 * states].far_up * v[-2] + p[-states].up * v[-1]
                        : p->inverse * v[0] + p->far_down * v[-2] + p->down * v[-1];
    });
  }
  for (int i = nodes - 1; i >= 0; --i) {
    at_node(i, [&](const Pivot* p, double* v) {
      v[0] = Transposed ? v[0] + p[2 * states].far_down * v[2] + p[states].down * v[1]
                        : v[0] + p->far_up * v[2] + p->up * v[1];
    });
  }
  for (int i = 0; Transposed && i < nodes; ++i)
    at_node(i, [](const Pivot* p, double* v) { v[0] *= p->inverse; });
}

template <bool Transposed>
void LifeStepSolver::add_switches(int parity) {
  int row = 0;
  for (const Link& link : system_->links) {
    for (auto [from, to] : {std::pair{link.first, link.second}, {link.second, link.first}}) {
      if (Transposed) std::swap(from, to);
      const double* rates = system_->switching.row(row++);
      if (from % 2 == parity) add_switched(work_.nodes(), rates, iterate_.row(to), work_.row(from));
    }
  }
}

template <bool Transposed>
bool LifeStepSolver::iterate(Field& x, double accuracy) {
  const int nodes = x.nodes(), states = x.rows();
  work_.fill(0.0);
  if (system_->links.empty()) {
    for (int j = 0; j < states; ++j) std::copy_n(x.row(j), nodes, work_.row(j));
    solve_states<Transposed>(0, 1, work_);
    x = work_;
    return true;
  }
  iterate_.fill(0.0);
  double before = 0.0;
  for (int sweep = 0; sweep < 2.0 * affordable_sweeps(*system_); ++sweep) {
    double change = 0.0, size = 0.0;
    for (const int parity : {0, 1}) {
      for (int j = parity; j < states; j += 2) std::copy_n(x.row(j), nodes, work_.row(j));
      add_switches<Transposed>(parity);
      for (int j = parity; j < states; j += 2) std::fill_n(work_.row(j) + nodes, kMaxLanes, 0.0);
      solve_states<Transposed>(parity, 2, work_);
      for (int j = parity; j < states; j += 2)
        replace_row(nodes, work_.row(j), iterate_.row(j), change, size);
    }
    // What is left is about the next change, which shrinks as this one did.
    const double shrinkage = sweep < 2 ? 1.0 : std::min(change / before, 1.0);
    if (change * shrinkage <= accuracy * accuracy * size) {
      x = iterate_;
      return true;
    }
    before = change;
  }
  return false;
}

template bool LifeStepSolver::iterate<false>(Field&, double);
template bool LifeStepSolver::iterate<true>(Field&, double);

}  // namespace hact
