#include "core/equilibrium/joint_step.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace hact {
namespace {

// A relative and an absolute ridge keep still a parameter that moves no target of its own.
constexpr double kRidge = 1e-14;
constexpr double kLeastRidge = 1e-30;

double dot(const Point& a, const Point& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Adds to as many entries as `sum` has.
void add(Point& sum, double factor, const double* term) {
  for (double& entry : sum) entry += factor * *term++;
}

Square leading_block(const std::vector<Point>& columns, int size) {
  Square block(size);
  for (int u = 0; u < size; ++u) std::copy_n(columns[u].begin(), size, &block(0, u));
  return block;
}

// Gauss and Newton's step in the variables that are not held.
Point free_step(const std::vector<Point>& columns, const Point& residual,
                const std::vector<bool>& is_held) {
  const int count = static_cast<int>(columns.size());
  Square normal(count);
  Point descent(count);
  for (int k = 0; k < count; ++k) {
    for (int other = 0; other < count; ++other)
      normal(k, other) = is_held[k] || is_held[other] ? 0.0 : dot(columns[k], columns[other]);
    normal(k, k) = normal(k, k) * (1.0 + kRidge) + kLeastRidge;
    descent[k] = is_held[k] ? 0.0 : -dot(columns[k], residual);
  }
  return solve_dense(normal, descent);
}

// Minimises |residual + columns * x| in a box around zero, by active sets, and updates `residual`.
Point least_squares_in_box(const std::vector<Point>& columns, Point& residual, const Point& low,
                           const Point& high) {
  const int count = static_cast<int>(columns.size());
  Point x(count);
  std::vector<bool> is_held(count);
  for (int round = 0; round < 4 * count; ++round) {
    const Point step = free_step(columns, residual, is_held);
    double length = 1.0;
    int blocked = -1;
    const auto end_of = [&](int k) { return step[k] > 0.0 ? high[k] : low[k]; };
    for (int k = 0; k < count; ++k) {
      if (std::abs(length * step[k]) <= std::abs(end_of(k) - x[k])) continue;
      length = (end_of(k) - x[k]) / step[k];
      blocked = k;
    }
    add(x, length, step.data());
    for (int k = 0; k < count; ++k) add(residual, length * step[k], columns[k].data());
    if (blocked >= 0) {
      x[blocked] = end_of(blocked);
      is_held[blocked] = true;
      continue;
    }
    const auto wants_in = [&](int k) {
      const double slope = dot(columns[k], residual);
      return is_held[k] && (slope > 0.0 ? x[k] > low[k] : slope < 0.0 && x[k] < high[k]);
    };
    int released = 0;
    while (released < count && !wants_in(released)) ++released;
    if (released == count) break;
    is_held[released] = false;
  }
  return x;
}

}  // namespace

JointSlopes::JointSlopes(std::vector<Point> columns, int unknowns, int targets)
    : columns_(std::move(columns)),
      unknowns_(unknowns),
      targets_(targets),
      market_(leading_block(columns_, unknowns)) {
  for (std::size_t k = unknowns; k < columns_.size(); ++k)
    by_parameter_.push_back(standing(columns_[k]));
}

JointSlopes::Standing JointSlopes::standing(const Point& outputs) const {
  Point gap = market_.solve(Point(outputs.begin(), outputs.begin() + unknowns_));
  Point misses(targets_);
  for (int u = 0; u < unknowns_; ++u) add(misses, -gap[u], &columns_[u][unknowns_]);
  const double shift = norm(misses);
  add(misses, 1.0, &outputs[unknowns_]);
  return {std::move(gap), std::move(misses), shift};
}

JointSlopes::Step JointSlopes::step(const Standing& from, const Point& low,
                                    const Point& high) const {
  std::vector<Point> reduced;
  for (const Standing& one : by_parameter_) reduced.push_back(one.misses);
  Point left = from.misses, change(unknowns_);
  const Point moves = least_squares_in_box(reduced, left, low, high);
  add(change, -1.0, from.gap.data());
  for (std::size_t k = 0; k < moves.size(); ++k)
    add(change, -moves[k], by_parameter_[k].gap.data());
  change.insert(change.end(), moves.begin(), moves.end());
  return {change, norm(left)};
}

Point JointSlopes::effect(const Point& change) const {
  Point sum(columns_[0].size());
  for (std::size_t k = 0; k < change.size(); ++k) add(sum, change[k], columns_[k].data());
  return sum;
}

}  // namespace hact
