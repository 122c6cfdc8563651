#pragma once

#include <array>
#include <vector>

namespace hact {

// The cubic spline through values at rising times, with a parabola at each end. It is zero outside
// them.
class Spline {
 public:
  // `times` must outlive this.
  Spline(const std::vector<double>& times, const std::vector<double>& values);

  // Its value, or else its integral from there on, at first + k * step for each k below `count`.
  void sample(double first, double step, int count, bool integrated, double* out) const;

 private:
  const std::vector<double>& times_;
  // By cell: powers of the distance from its start, for the value and for the integral.
  std::vector<std::array<double, 5>> values_;
  std::vector<std::array<double, 5>> integrals_;
};

// The nodes and weights of Gauss and Legendre on the unit interval.
struct GaussRule {
  explicit GaussRule(int order);

  std::vector<double> nodes;
  std::vector<double> weights;
  // By degree and node: the polynomials that are orthonormal on the interval.
  std::vector<std::vector<double>> polynomials;
};

}  // namespace hact
