#include "convert.h"

#include <chrono>
#include <map>
#include <string>
#include <utility>

namespace bindings {

hact::Square read_square(const Rcpp::NumericMatrix& matrix) {
  hact::Square square(matrix.nrow());
  square.entries.assign(matrix.begin(), matrix.end());
  return square;
}

Rcpp::NumericMatrix write_square(const hact::Square& matrix) {
  return {matrix.size, matrix.size, matrix.entries.begin()};
}

// Rcpp::checkUserInterrupt() would turn the error of setTimeLimit() into an interrupt. Here R
// signals either one itself, and its jump unwinds the core as an exception.
// Whether the last call was a while ago.
static bool is_overdue() {
  static auto last = std::chrono::steady_clock::now();
  const auto now = std::chrono::steady_clock::now();
  return now - std::exchange(last, now) > std::chrono::milliseconds(20);
}

void check_interrupt() {
  Rcpp::unwindProtect(
      [](void*) {
        // R looks at its time limit only on every sixth call.
        for (int calls = is_overdue() ? 6 : 1; calls > 0; --calls) R_CheckUserInterrupt();
        return R_NilValue;
      },
      nullptr);
}

hact::Control read_control(const Rcpp::List& control) {
  static const std::map<std::string, hact::Method> kMethods{
      {"auto", hact::Method::kAuto},
      {"howard_newton", hact::Method::kHowardNewton},
      {"htk_up", hact::Method::kHtkUp},
      {"htk_down", hact::Method::kHtkDown}};
  hact::Control result;
  result.method = kMethods.at(Rcpp::as<std::string>(control["method"]));
  result.tol_consumption = control["tol_consumption"];
  result.tol_value = control["tol_value"];
  result.tol_rate = control["tol_rate"];
  result.max_iterations = control["max_iterations"];
  SEXP cap = control["consumption_cap"];
  if (cap != R_NilValue) result.consumption_cap = Rcpp::as<double>(cap);
  result.keep_iterates = control["keep_iterates"];
  result.poll = check_interrupt;
  return result;
}

}  // namespace bindings
