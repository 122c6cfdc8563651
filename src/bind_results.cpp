// Checksums and copies of the columns of results. Saved results hold the checksums, so these must
// never change, which is why no library's hash is used.

#include <Rcpp/Lightest>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

namespace {

constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;  // 2^64 over the golden ratio

std::uint64_t bits_of(double number) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  return bits;
}

// Each number is scrambled with its position, so the terms do not wait for each other.
template <class Number>
std::uint64_t checksum(const Number* numbers, R_xlen_t count) {
  std::uint64_t sum = 0, position = 0;
  for (R_xlen_t k = 0; k < count; ++k) {
    std::uint64_t bits = bits_of(numbers[k]);
    position += kGolden;
    bits = (bits ^ (bits >> 32) ^ position) * kGolden;
    sum += bits ^ (bits >> 29);
  }
  return sum;
}

std::uint64_t text_checksum(SEXP column) {
  std::uint64_t sum = 0;
  for (R_xlen_t k = 0; k < XLENGTH(column); ++k) {
    const char* text = Rf_translateCharUTF8(STRING_ELT(column, k));
    for (sum = sum * kGolden + 1; *text != '\0'; ++text)
      sum = sum * 257 + static_cast<unsigned char>(*text);
  }
  return sum;
}

// Rounding to 16 digits moves a double by at most this many places among its neighbours.
constexpr std::uint64_t kTextPlaces = 6;
constexpr std::uint64_t kHeaviestWeight = 511;

// A weighted sum of the doubles' bits, which count their places, so a small change of each is a
// small change of the sum. Whole numbers survive text, and are scrambled.
struct Sketch {
  explicit Sketch(const Rcpp::List& columns) {
    std::uint64_t position = 0;
    for (SEXP column : columns) {
      const R_xlen_t count = XLENGTH(column);
      if (TYPEOF(column) == INTSXP) sum += checksum(INTEGER(column), count);
      if (TYPEOF(column) == STRSXP) sum += text_checksum(column);
      if (TYPEOF(column) != REALSXP) continue;
      const double* numbers = REAL(column);
      for (R_xlen_t k = 0; k < count; ++k) {
        position += kGolden;
        sum += bits_of(numbers[k]) * ((position >> 55) | 1);
      }
      allowance += kTextPlaces * kHeaviestWeight * count;
    }
  }

  std::uint64_t sum = 0;
  std::uint64_t allowance = 0;
};

}  // namespace

// A checksum of columns that depends on every bit, and on their order.
// [[Rcpp::export(rng = false)]]
std::string core_fingerprint(const Rcpp::List& columns) {
  std::uint64_t sum = 0;
  for (SEXP column : columns) {
    if (TYPEOF(column) == REALSXP) {
      sum = sum * kGolden + checksum(REAL(column), XLENGTH(column));
    } else if (TYPEOF(column) == INTSXP) {
      sum = sum * kGolden + checksum(INTEGER(column), XLENGTH(column));
    } else if (TYPEOF(column) == STRSXP) {
      sum = sum * kGolden + text_checksum(column);
    } else {
      return "";
    }
  }
  return std::to_string(sum);
}

// [[Rcpp::export(rng = false)]]
std::string core_sketch(const Rcpp::List& columns) { return std::to_string(Sketch(columns).sum); }

// [[Rcpp::export(rng = false)]]
bool core_fits_sketch(const Rcpp::List& columns, const std::string& saved) {
  const Sketch sketch(columns);
  return sketch.sum - std::stoull(saved) + sketch.allowance <= 2 * sketch.allowance;
}

// Whether 16 digits spell every number of the columns in full.
// [[Rcpp::export(rng = false)]]
bool core_has_16_digits(const Rcpp::List& columns) {
  char text[32];
  for (SEXP column : columns) {
    if (TYPEOF(column) == INTSXP || TYPEOF(column) == STRSXP) continue;
    if (TYPEOF(column) != REALSXP) return false;
    for (const double number : Rcpp::NumericVector(column)) {
      std::snprintf(text, sizeof text, "%.16g", number);
      if (std::strtod(text, nullptr) != number) return false;
    }
  }
  return true;
}

// The place of the first column that holds a NaN, or 0. A missing value is not one.
// [[Rcpp::export(rng = false)]]
int core_first_nan(const Rcpp::List& columns) {
  for (int place = 0; place < columns.size(); ++place) {
    SEXP column = columns[place];
    if (TYPEOF(column) != REALSXP || REAL_NO_NA(column) != 0) continue;
    const double* numbers = REAL(column);
    const auto is_nan = [](double x) { return std::isnan(x) && R_IsNaN(x) != 0; };
    if (std::any_of(numbers, numbers + XLENGTH(column), is_nan)) return place + 1;
  }
  return 0;
}

// [[Rcpp::export(rng = false)]]
SEXP core_copy(SEXP x) { return Rf_duplicate(x); }
