// Sums over the many samples of a path.

#include <Rcpp/Lightest>
#include <cmath>
#include <vector>

#include "core/paths/dated_terms.h"

// The derivative of a series in time, as the steps of a transition see it.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_time_derivative(const std::vector<double>& series,
                                         const std::vector<double>& times) {
  return hact::time_derivative(series, hact::TimeGrid(times));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_third_differences(const Rcpp::NumericVector& values) {
  Rcpp::NumericVector result(Rcpp::no_init(values.size() - 3));
  const double* at = values.begin();
  for (double& difference : result) {
    difference = (at[3] - at[0]) - 3.0 * (at[2] - at[1]);
    ++at;
  }
  return result;
}

// The integral of the size of `values`, by trapezoids.
// [[Rcpp::export(rng = false)]]
double core_area(const Rcpp::NumericVector& times, const Rcpp::NumericVector& values) {
  const double* time = times.begin();
  const double* value = values.begin();
  double area = 0.0;
  for (R_xlen_t k = 1; k < times.size(); ++k) {
    area += 0.5 * (time[k] - time[k - 1]) * (std::abs(value[k]) + std::abs(value[k - 1]));
  }
  return area;
}

// How far each sample lies from the line through the points around it; beyond them, zero. Both sets
// of times rise.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_gaps(const std::vector<double>& point_times,
                              const std::vector<double>& points, const Rcpp::NumericVector& times,
                              const Rcpp::NumericVector& values) {
  Rcpp::NumericVector gaps(times.size());
  const double* time = times.begin();
  const double* const end = times.end();
  const double* value = values.begin();
  double* gap = gaps.begin();
  for (std::size_t k = 1; k < points.size(); ++k) {
    const double from = point_times[k - 1],
                 slope = (points[k] - points[k - 1]) / (point_times[k] - from);
    for (; time != end && *time <= point_times[k]; ++time, ++value, ++gap) {
      if (*time >= from) *gap = std::abs(*value - points[k - 1] - slope * (*time - from));
    }
  }
  return gaps;
}
