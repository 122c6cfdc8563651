#include "core/math/spline.h"

#include <algorithm>
#include <cmath>

namespace hact {
namespace {

std::vector<double> second_derivatives(const std::vector<double>& times,
                                       const std::vector<double>& values) {
  const int last = static_cast<int>(times.size()) - 1;
  // After elimination, each is its entry here less `carry` times the next.
  std::vector<double> result(last + 1), carry(last + 1, -1.0);
  for (int k = 1; k < last; ++k) {
    const double before = times[k] - times[k - 1], after = times[k + 1] - times[k];
    const double bend = (values[k + 1] - values[k]) / after - (values[k] - values[k - 1]) / before;
    const double pivot = 2.0 * (before + after) - before * carry[k - 1];
    carry[k] = after / pivot;
    result[k] = (6.0 * bend - before * result[k - 1]) / pivot;
  }
  result[last] = result[last - 1] / (1.0 + carry[last - 1]);
  for (int k = last - 1; k >= 0; --k) result[k] -= carry[k] * result[k + 1];
  return result;
}

double evaluate(const std::array<double, 5>& powers, double x) {
  return powers[0] + x * (powers[1] + x * (powers[2] + x * (powers[3] + x * powers[4])));
}

// Legendre's polynomials up to this degree, on the interval from -1 to 1.
std::vector<double> legendre(int degree, double x) {
  std::vector<double> p{1.0, x};
  for (int n = 2; n <= degree; ++n)
    p.push_back(((2 * n - 1) * x * p[n - 1] - (n - 1) * p[n - 2]) / n);
  return p;
}

}  // namespace

Spline::Spline(const std::vector<double>& times, const std::vector<double>& values)
    : times_(times), values_(times.size() - 1), integrals_(times.size() - 1) {
  const std::vector<double> bends = second_derivatives(times, values);
  // Summing from the far end keeps the digits of a small remainder.
  double beyond = 0.0;
  for (int k = static_cast<int>(values_.size()) - 1; k >= 0; --k) {
    const double width = times[k + 1] - times[k];
    const double slope =
        (values[k + 1] - values[k]) / width - width * (2.0 * bends[k] + bends[k + 1]) / 6.0;
    values_[k] = {values[k], slope, 0.5 * bends[k], (bends[k + 1] - bends[k]) / (6.0 * width), 0.0};
    for (int power = 0; power < 4; ++power)
      integrals_[k][power + 1] = -values_[k][power] / (power + 1);
    beyond = integrals_[k][0] = beyond - evaluate(integrals_[k], width);
  }
}

void Spline::sample(double first, double step, int count, bool integrated, double* out) const {
  int k = 0;
  for (; k < count && first + k * step < times_[0]; ++k)
    out[k] = integrated ? integrals_[0][0] : 0.0;
  for (std::size_t cell = 0; cell < values_.size() && k < count; ++cell) {
    const std::array<double, 5> powers = (integrated ? integrals_ : values_)[cell];
    const double start = times_[cell], end = times_[cell + 1];
    for (; k < count && first + k * step < end; ++k)
      out[k] = evaluate(powers, first + k * step - start);
  }
  std::fill(out + k, out + count, 0.0);
}

GaussRule::GaussRule(int order) : polynomials(order) {
  for (int node = 0; node < order; ++node) {
    double x = -std::cos(3.141592653589793 * (node + 0.75) / (order + 0.5)), slope = 0.0;
    for (int step = 0; step < 5; ++step) {
      const std::vector<double> p = legendre(order, x);
      slope = order * (x * p[order] - p[order - 1]) / (x * x - 1.0);
      x -= p[order] / slope;
    }
    nodes.push_back(0.5 * (1.0 + x));
    weights.push_back(1.0 / ((1.0 - x * x) * slope * slope));
    const std::vector<double> p = legendre(order, x);
    for (int degree = 0; degree < order; ++degree)
      polynomials[degree].push_back(std::sqrt(2.0 * degree + 1.0) * p[degree]);
  }
}

}  // namespace hact
