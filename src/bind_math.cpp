#include "convert.h"
#include "core/math/instruction_set.h"

using namespace bindings;

// [[Rcpp::export(rng = false)]]
std::vector<double> core_shares(const Rcpp::NumericMatrix& rates) {
  return hact::stationary_shares(read_square(rates));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_logm(const Rcpp::NumericMatrix& matrix) {
  return write_square(hact::matrix_logarithm(read_square(matrix)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_expm(const Rcpp::NumericMatrix& matrix) {
  return write_square(hact::matrix_exponential(read_square(matrix)));
}

// [[Rcpp::export(rng = false)]]
bool core_uses_avx2() { return hact::use_avx2(); }

// Rows exp, expm1 and log from the kernels in use, for the test against libm.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_elementary(const Rcpp::NumericVector& x) {
  const auto evaluate = hact::use_avx2() ? hact::avx2::elementary : hact::portable::elementary;
  Rcpp::NumericMatrix result(3, static_cast<int>(x.size()));
  for (int k = 0; k < result.ncol(); ++k) evaluate(x[k], &result(0, k));
  return result;
}
