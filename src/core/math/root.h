#pragma once

#include <cmath>
#include <utility>

namespace hact {

inline constexpr double kRootPrecision = 4e-16;  // Two units in the last place

// The root between two points, each with its value, by the Illinois form of regula falsi.
template <class Function>
double root_between(const Function& f, std::pair<double, double> first,
                    std::pair<double, double> second) {
  auto [a, at_a] = first;
  auto [b, at_b] = second;
  for (int step = 0; step < 200 && at_b != 0.0; ++step) {
    if (std::abs(b - a) <= kRootPrecision * (1.0 + std::abs(b))) break;
    // Where one end is far larger, the chord would only creep.
    const double share = at_b / (at_b - at_a);
    const bool lopsided = std::abs(b - a) > 0.01 && !(share > 0.01 && share < 0.99);
    const double next = b + (a - b) * (lopsided ? 0.5 : share);
    if (next == b) break;
    const double at_next = f(next);
    if (at_next * at_b < 0.0) {
      a = b;
      at_a = at_b;
    } else if (!lopsided) {
      at_a *= 0.5;
    }
    b = next;
    at_b = at_next;
  }
  return b;
}

// The root of a rising function to the last digits, or the point `reach` from `start` if there is
// none that near.
template <class Function>
double rising_root(const Function& f, double start, double reach) {
  double a = start, at_a = f(a);
  const double direction = at_a < 0.0 ? 1.0 : -1.0;
  double b = a, at_b = at_a;
  for (double stride = 0.5; at_b * direction < 0.0; stride *= 2.0) {
    if (std::abs(b - start) >= reach) return b;
    a = b;
    at_a = at_b;
    b += direction * stride;
    at_b = f(b);
  }
  return root_between(f, {a, at_a}, {b, at_b});
}

}  // namespace hact
